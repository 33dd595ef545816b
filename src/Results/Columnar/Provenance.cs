using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace Chemotaxis.Results;

/// <summary>What every Parquet file says about itself in its metadata.</summary>
internal sealed record Provenance(
    long Seed,
    Recording Output,
    Scales Scales,
    int Numerics = NumericsVersion.Current,
    int Format = Manifest.CurrentFormat
)
{
    public static readonly string ThisTool = typeof(Provenance).Assembly.GetName().Version?.ToString(3) ?? "";

    public string Tool { get; init; } = ThisTool;

    /// <summary>For a folder, the lesser outputs that runs have had there. Its own is the union of all.</summary>
    public IReadOnlyList<Recording> Narrower { get; init; } = [];

    /// <summary>A hash of the seed and the output, which marks the rows that are not in Parquet yet.</summary>
    public string Stamp
    {
        get
        {
            var observables = string.Concat(
                Output.Observables.Select(each => $"\n{each.Name} {each.Expression} {each.Constants}")
            );
            var text = FormattableString.Invariant(
                $"{Seed} {Output.Tracks} {Output.Cells} {string.Join(' ', Output.Analyses)}{observables}"
            );
            return $"{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text)):x8}";
        }
    }

    /// <summary>Null for a file that is missing, damaged or not ours.</summary>
    public static Provenance? Of(string path) =>
        !Disk.Exists(path)
            ? null
            : Damage.OrNull(() =>
            {
                var metadata = ParquetFile.Metadata(path);
                return
                    JsonSerializer.Deserialize(metadata["chemotaxis.output"], ResultsJson.Default.Recording)
                        is { } output
                    && JsonSerializer.Deserialize(metadata["chemotaxis.scales"], ResultsJson.Default.Scales)
                        is { } scales
                    ? new Provenance(
                        long.Parse(metadata["chemotaxis.seed"]),
                        output,
                        scales,
                        int.Parse(metadata["chemotaxis.numerics_version"]),
                        int.Parse(metadata["chemotaxis.format_version"])
                    )
                    {
                        Tool = metadata["chemotaxis.tool_version"],
                    }
                    : null;
            });

    /// <summary>That of the folder's run which stamped its rows so; null if there was none.</summary>
    public Provenance? Stamped(string stamp) =>
        Narrower
            .Prepend(Output)
            .Select(output => this with { Output = output })
            .FirstOrDefault(run => run.Stamp == stamp);

    /// <summary>Whether the other's rows belong among this one's.</summary>
    public bool Fits(Provenance? other) => other is not null && other.Seed == Seed && Output.Covers(other.Output);

    /// <summary>Whether a file says that it does not fit. One that is missing or damaged says nothing.</summary>
    public bool IsForeign(string path) => Of(path) is { } found && !Fits(found);

    public Dictionary<string, string> Metadata(IEnumerable<ColumnVector> columns) =>
        new()
        {
            ["chemotaxis.format_version"] = $"{Format}",
            ["chemotaxis.numerics_version"] = $"{Numerics}",
            ["chemotaxis.tool_version"] = Tool,
            ["chemotaxis.seed"] = $"{Seed}",
            ["chemotaxis.output"] = JsonSerializer.Serialize(Output, ResultsJson.Default.Recording),
            ["chemotaxis.scales"] = JsonSerializer.Serialize(Scales, ResultsJson.Default.Scales),
            ["chemotaxis.units"] = JsonSerializer.Serialize(
                columns
                    .Where(column => column.Unit != Unit.None)
                    .ToDictionary(column => column.Name, column => column.Unit.Name),
                ResultsJson.Default.DictionaryStringString
            ),
        };
}
