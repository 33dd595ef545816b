using System.Text.Json;

namespace Chemotaxis.Results;

/// <summary>
/// A part that gives more output to trajectories of earlier parts. A trajectory may have no row in its tables, so each
/// of its files lists the trajectories in its metadata.
/// </summary>
internal sealed record Addition(OutputStep Step, IReadOnlyList<Batch> Batches)
{
    private const string BeforeKey = "chemotaxis.adds_to_output",
        BatchesKey = "chemotaxis.adds_to_trajectories";

    public (string Key, string Value)[] Metadata =>
        [
            (BeforeKey, JsonSerializer.Serialize(Step.Before, ResultsJson.Default.Recording)),
            (
                BatchesKey,
                string.Join(
                    '\n',
                    Batches.Select(each => $"{each.PointId} {each.Replicates.First} {each.Replicates.End}")
                )
            ),
        ];

    public static bool Is(IReadOnlyList<PartFile> files) => files[^1].Table != Tables.Trajectories;

    public static bool IsMarkedIn(Dictionary<string, string> metadata) => metadata.ContainsKey(BeforeKey);

    /// <summary>From any of its files; null if that is damaged.</summary>
    public static Addition? Read(string path) =>
        Damage.OrNull(() =>
        {
            var metadata = ParquetFile.Metadata(path);
            var before = JsonSerializer.Deserialize(metadata[BeforeKey], ResultsJson.Default.Recording);
            var batches = metadata[BatchesKey]
                .Split('\n')
                .Select(line => line.Split(' '))
                .Select(words => new Batch(words[0], new(int.Parse(words[1]), int.Parse(words[2]))));
            return before is not null && Provenance.Of(path) is { } after
                ? new Addition(new(before, after.Output), [.. batches])
                : null;
        });

    /// <summary>
    /// Whether its trajectories have just the output that it adds to. If not, rows would repeat or lack.
    /// </summary>
    public bool Continues(StoredOutputs outputs) =>
        Batches.SelectMany(outputs.Split).All(piece => piece.Output == Step.Before);
}
