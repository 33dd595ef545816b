using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Chemotaxis.Results;

/// <summary>What is fixed for a folder's life, and where its journal is. It holds no secret.</summary>
/// <param name="JournalId">Names the folder's events, in a database that many folders may share.</param>
internal sealed record Manifest(int Format, long Seed, Recording Output, string JournalId, bool UsesPostgres = false)
{
    public const int CurrentFormat = 2;

    public static Manifest New(long seed, Recording output) =>
        new(CurrentFormat, seed, output, Guid.NewGuid().ToString("N"));

    /// <summary>Shows a seed or an output that was edited or damaged, which would let rows of two kinds mix.</summary>
    public string Check => ProvenanceIn(Scales.Default).Stamp;

    public Provenance ProvenanceIn(Scales scales) => new(Seed, Output, scales);

    public Manifest WithNewJournal(bool inPostgres) => New(Seed, Output) with { UsesPostgres = inPostgres };

    /// <summary>
    /// The folder's manifest or, if that is lost, one made from the tables' metadata. Null if the folder is not ours.
    /// </summary>
    public static Manifest? Find(ResultsFolder folder)
    {
        var manifest = Stored(folder)
            ?? Tables
                .All.SelectMany(folder.FilesOf)
                .Prepend(folder.Summary)
                .Prepend(folder.Points)
                .Select(Provenance.Of)
                .OfType<Provenance>()
                .Select(found => New(found.Seed, found.Output) with { Format = found.Format })
                .FirstOrDefault();
        return manifest?.Format > CurrentFormat
            ? throw new BadInputException(
                $"{folder.Root} has format {manifest.Format}, and this version reads up to {CurrentFormat}. "
                    + "Upgrade chemotaxis."
            )
            : manifest;
    }

    public static Manifest? Stored(ResultsFolder folder) =>
        Damage.OrNull(() =>
        {
            var json = JsonNode.Parse(Disk.ReadAll(folder.ManifestFile));
            var manifest = json.Deserialize(ResultsJson.Default.Manifest);
            return (string?)json?["check"] is { } check && check != manifest?.Check ? null : manifest;
        });

    public void Save(FolderLease lease) =>
        lease.Replace(
            lease.Folder.ManifestFile,
            JsonSerializer.SerializeToUtf8Bytes(this, ResultsJson.Default.Manifest)
        );

    /// <summary>Refuses a campaign whose rows would not match those in the folder.</summary>
    public void Admit(ResultsFolder folder, long seed, Recording output)
    {
        static string Count(int replicates) => replicates == Recording.All ? "\"all\"" : $"{replicates}";
        static string List(Recording recording) =>
            $"[{string.Join(", ", recording.Analyses.Select(name => $"\"{name}\""))}]";
        static string Definition(Recording recording, string name) =>
            recording.Observables.FirstOrDefault(each => each.Name == name) is { } found
                ? $"\"{found.Expression}\" {found.Constants}".TrimEnd()
                : "nothing";
        void Compare(string key, string stored, string asked)
        {
            if (stored == asked)
                return;
            throw new BadInputException(
                $"{folder.Root} holds results for {key} = {stored}, but the campaign has {key} = {asked}. "
                    + "Set it back, or use another --out."
            );
        }

        Compare("seed", $"{Seed}", $"{seed}");
        Compare("[output] tracks", Count(Output.Tracks), Count(output.Tracks));
        Compare("[output] cells", Count(Output.Cells), Count(output.Cells));
        Compare("[output] analyses", List(Output), List(output));
        foreach (var name in Output.Observables.Concat(output.Observables).Select(observable => observable.Name))
            Compare($"[observables] {name}", Definition(Output, name), Definition(output, name));
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(RunStatus))]
[JsonSerializable(typeof(Scales))]
[JsonSerializable(typeof(Dictionary<string, string>))]
internal sealed partial class ResultsJson : JsonSerializerContext;
