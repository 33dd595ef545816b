using System.IO.Hashing;
using System.Text.RegularExpressions;

namespace Chemotaxis.Results;

/// <summary>A file that is named by its part and its hash, and never changes.</summary>
internal sealed partial record PartFile(Table Table, string Name, long Bytes)
{
    public const string StagedPrefix = "staged-";

    /// <summary>Its name in the private folder, between being written and being shown.</summary>
    public string StagedName => $"{StagedPrefix}{Table.Name}-{Path.GetFileNameWithoutExtension(Name)}";

    public string PathIn(ResultsFolder folder) => Path.Combine(folder.Of(Table), Name);

    public static string NameFor(int number, string path)
    {
        using var file = Disk.OpenRead(path);
        var hash = new XxHash3();
        hash.Append(file);
        return $"part-{number:000000}-{hash.GetCurrentHashAsUInt64():x16}.parquet";
    }

    /// <summary>Null for a name that is not one of ours.</summary>
    public static int? NumberIn(string path) =>
        Pattern().Match(Path.GetFileName(path)) is { Success: true } match ? int.Parse(match.Groups[1].Value) : null;

    public static int? NumberOfStaged(string path) =>
        NumberIn(path[Math.Max(0, path.LastIndexOf("part-", StringComparison.Ordinal))..] + ".parquet");

    /// <summary>Whether the file at this path has the hash in this one's name, and opens as Parquet.</summary>
    /// <remarks>A file that lost its tail before it was hashed has the right hash, and no footer.</remarks>
    public bool IsIntactAt(string path) =>
        NumberIn(Name) is { } number && NameFor(number, path) == Name && Provenance.Of(path) is not null;

    /// <summary>The trajectories that have rows in the file at this path.</summary>
    public static Coverage CoverageOf(string path)
    {
        var coverage = new Coverage();
        foreach (var batch in ParquetFile.Read(path, column => column is "point_id" or "replicate"))
        {
            var ids = batch["point_id"].Texts ?? [];
            var replicates = batch["replicate"].Numbers;
            for (int first = 0, end = 1; first < ids.Length; first = end++)
            {
                while (end < ids.Length && replicates[end] - replicates[end - 1] is 0 or 1 && ids[end] == ids[first])
                    end++;
                coverage.Add(new(ids[first] ?? "", new((int)replicates[first], (int)replicates[end - 1] + 1)));
            }
        }
        return coverage;
    }

    [GeneratedRegex(@"^part-([0-9]{6,9})-[0-9a-f]{16}\.parquet$")]
    private static partial Regex Pattern();
}
