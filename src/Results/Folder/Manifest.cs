using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Chemotaxis.Results;

/// <summary>A folder's seed and output, and where its journal is. It holds no secret.</summary>
/// <param name="Output">All that any campaign has asked for here.</param>
/// <param name="Narrower">The outputs of the runs that asked for less; null if there were none.</param>
/// <param name="JournalId">Names the folder's events, in a database that many folders may share.</param>
internal sealed record Manifest(
    int Format,
    long Seed,
    Recording Output,
    string JournalId,
    bool UsesPostgres = false,
    Recording[]? Narrower = null
)
{
    public const int CurrentFormat = 2;

    public static Manifest New(long seed, Recording output) =>
        new(CurrentFormat, seed, output, Guid.NewGuid().ToString("N"));

    /// <summary>Shows a seed or an output that was edited or damaged, which would let rows of two kinds mix.</summary>
    public string Check => ProvenanceIn(Scales.Default).Stamp;

    public Provenance ProvenanceIn(Scales scales) => new(Seed, Output, scales) { Narrower = Narrower ?? [] };

    public Manifest WithNewJournal(bool inPostgres) =>
        New(Seed, Output) with
        {
            UsesPostgres = inPostgres,
            Narrower = Narrower,
        };

    /// <summary>The manifest once a run has had this output.</summary>
    public Manifest Including(Recording output)
    {
        Recording[] known = [Output, .. Narrower ?? []];
        if (known.Contains(output))
            return this;
        var union = Output.Union(output);
        return this with { Output = union, Narrower = [.. known.Append(output).Where(each => each != union)] };
    }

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

    /// <summary>Refuses rows that would not match those in the folder.</summary>
    /// <param name="other">Where they come from, such as "the campaign".</param>
    /// <param name="remedy">What to do about another seed.</param>
    public void Admit(ResultsFolder folder, long seed, Recording output, string other, string remedy)
    {
        static string Definition(Observable each) => $"\"{each.Expression}\" {each.Constants}".TrimEnd();

        if (seed != Seed)
            throw new BadInputException(
                $"{folder.Root} holds results for seed = {Seed}, but {other} has seed = {seed}. {remedy}"
            );
        foreach (var asked in output.Observables)
        {
            var stored = Output.Observables.FirstOrDefault(each =>
                each.Name.Equals(asked.Name, StringComparison.OrdinalIgnoreCase)
            );
            if (stored is not null && stored != asked)
                throw new BadInputException(
                    $"{folder.Root} holds the observable {stored.Name} = {Definition(stored)}, but {other} has "
                        + $"{asked.Name} = {Definition(asked)}. Give the new definition a name of its own."
                );
        }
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
