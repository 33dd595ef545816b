using System.IO.Hashing;
using System.Text;

namespace Chemotaxis.Results;

/// <summary>Where things are in a results folder.</summary>
internal sealed record ResultsFolder(string Root)
{
    /// <summary>What file managers and file systems leave in a folder that is otherwise empty.</summary>
    private static readonly string[] Litter =
    [
        ".DS_Store",
        "Thumbs.db",
        "desktop.ini",
        "lost+found",
        ".snakemake_timestamp",
    ];

    public string FullPath => Path.TrimEndingDirectorySeparator(Path.GetFullPath(Root));

    /// <summary>The full path, with every link in it followed.</summary>
    public string RealPath => Follow(FullPath);

    public string Name => Path.GetFileName(FullPath);

    public string Points => Path.Combine(Root, "points.parquet");
    public string Summary => Path.Combine(Root, "summary.parquet");
    public string Sensitivity => Path.Combine(Root, "sensitivity.parquet");
    public string Campaign => Path.Combine(Root, "campaign.toml");
    public string Report => Path.Combine(Root, "report.html");
    public string Inputs => Path.Combine(Root, "inputs");

    public string State => Path.Combine(Root, "state");
    public string ManifestFile => Path.Combine(State, "folder.json");
    public string Lock => Path.Combine(State, "lock");
    public string Journal => Path.Combine(State, "journal.db");
    public string AccumulatorCache => Path.Combine(State, "tallies");
    public string PartList => Path.Combine(State, "parts");
    public string Status => Path.Combine(State, "status.json");
    public string Keys => Path.Combine(State, "keys.json");
    public string Join => Path.Combine(State, "join.json");
    public string Backfills => Path.Combine(State, "backfills");
    public string Quarantine => Path.Combine(State, "damaged");

    public string Of(Table table) => Path.Combine(Root, table.Name);

    /// <summary>
    /// Where the copy of a file is kept, by the name that the campaign gives it. Files in other folders may have one
    /// name.
    /// </summary>
    public string CopyOf(string input) =>
        Path.Combine(
            Inputs,
            Path.GetFileName(input) == input
                ? input
                : $"{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(input)):x8}-{Path.GetFileName(input)}"
        );

    /// <summary>
    /// All that other programs would read as this table. <see cref="FolderContents"/> says which are results.
    /// </summary>
    public List<string> FilesOf(Table table) => Disk.List(Of(table), "*.parquet");

    /// <summary>
    /// Whether a run may start here: nothing is in it, or only what a run that died at once left behind.
    /// </summary>
    public bool IsVacant() => !Directory.Exists(Root) || Directory.EnumerateFileSystemEntries(Root).All(IsDispensable);

    /// <summary>The manifest of a folder that must hold results already.</summary>
    public Manifest Open() =>
        (File.Exists(Root) ? null : Manifest.Find(this)) ?? throw new BadInputException(WhyNotResults());

    private static string Follow(string path)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var entry = new DirectoryInfo(Path.Combine(Follow(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null
            ? entry.FullName
            : Follow(
                Path.TrimEndingDirectorySeparator(entry.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? path)
            );
    }

    private string WhyNotResults()
    {
        const string remedy = "Name the folder that `chemotaxis run` was given as --out.";
        var campaigns = Path.Combine(Root, "campaigns");
        if (File.Exists(Root))
            return $"{Root} is a file, and not a results folder. {remedy}";
        if (Directory.Exists(campaigns))
            return $"{Root} holds several results folders. Name one of those in {campaigns}.";
        return $"{Root} {(Directory.Exists(Root) ? "is not a results folder" : "does not exist")}. {remedy}";
    }

    private static bool IsDispensable(string entry)
    {
        var name = Path.GetFileName(entry);
        if (Litter.Contains(name) || name.StartsWith("._", StringComparison.Ordinal))
            return true;
        if (!Directory.Exists(entry))
            return false;
        // A table may be linked to a larger disk before the first run.
        if (Tables.Find(name) is not null)
            return Disk.List(entry, "*").Count == 0;
        return name == "state" && Disk.List(entry, "*").All(FolderLease.Owns);
    }
}
