using System.IO.Hashing;
using System.Text.RegularExpressions;

namespace Chemotaxis.Results;

/// <summary>The Parquet files made from one segment, one for each table. Together they hold all rows of their trajectories.</summary>
internal sealed record Part(int Number, IReadOnlyList<PartFile> Files, IReadOnlyList<Batch> Batches)
{
    /// <summary>The metadata key that lists a part's tables, by which a missing file shows even without the journal.</summary>
    public const string TablesKey = "chemotaxis.part_tables";

    public long Trajectories => Batches.Sum(batch => (long)batch.Replicates.Count);

    public PartFile TrajectoriesFile => Files.Single(file => file.Table == Tables.Trajectories);
}

/// <summary>A file that is named by its part and its hash, and never changes.</summary>
internal sealed partial record PartFile(Table Table, string Name, long Bytes)
{
    public const string StagedPrefix = "staged-";

    /// <summary>Its name in the private folder, between being written and being shown.</summary>
    public string StagedName => $"{StagedPrefix}{Table.Name}-{Path.GetFileNameWithoutExtension(Name)}";

    public string PathIn(ResultsFolder folder) => Path.Combine(folder.Of(Table), Name);

    public static string NameFor(int number, string path)
    {
        using var file = Frames.OpenShared(path);
        var hash = new XxHash3();
        hash.Append(file);
        return $"part-{number:000000}-{hash.GetCurrentHashAsUInt64():x16}.parquet";
    }

    /// <summary>Null for a name that is not one of ours.</summary>
    public static int? NumberIn(string path) =>
        Pattern().Match(Path.GetFileName(path)) is { Success: true } match ? int.Parse(match.Groups[1].Value) : null;

    public static bool MatchesItsName(string path) => NumberIn(path) is { } number && NameFor(number, path) == Path.GetFileName(path);

    [GeneratedRegex(@"^part-([0-9]{6,9})-[0-9a-f]{16}\.parquet$")]
    private static partial Regex Pattern();
}
