namespace Chemotaxis.Results;

/// <summary>A part that cannot stay as it is.</summary>
/// <param name="Sound">Its files that are whole, whose rows may be saved.</param>
/// <param name="Lost">The tables whose files are not.</param>
internal sealed record BrokenPart(int Number, IReadOnlyList<string> Paths, IReadOnlyList<PartFile> Sound, IReadOnlyList<Table> Lost);

/// <summary>A folder's Parquet files, compared with the parts that its journal lists. It changes nothing.</summary>
internal sealed class Audit
{
    private readonly ResultsFolder folder;

    /// <param name="deep">Whether to hash the journaled files too, and not only compare their sizes.</param>
    public Audit(ResultsFolder folder, Provenance own, IReadOnlyList<Part> journaled, bool deep)
    {
        this.folder = folder;
        HashSet<string> named = [.. journaled.SelectMany(part => part.Files).Select(file => file.PathIn(folder))];
        bool IsCopiedIn(string path) => !named.Contains(path) && own.IsForeign(path) && PartFile.MatchesItsName(path);
        var found = Tables.All.SelectMany(table => folder.FilesOf(table).Select(path => (Table: table, Path: path)))
            .ToLookup(file => IsCopiedIn(file.Path) ? null : PartFile.NumberIn(file.Path));
        // A folder restored from a backup may have its own part under a number that the journal gave to another.
        var listed = journaled.Where(part => part.Files.Any(file => File.Exists(file.PathIn(folder))) || !found[part.Number].Any())
            .ToDictionary(part => part.Number);
        foreach (var part in listed.Values) CheckListed(part, deep);
        foreach (var files in found.OrderBy(group => group.Key))
        {
            if (files.Key is not { } number) Strangers.AddRange(files.Select(file => file.Path));
            else if (listed.TryGetValue(number, out var part))
                Strangers.AddRange(files.Select(file => file.Path).Except(part.Files.Select(file => file.PathIn(folder))));
            else CheckUnlisted(
                number, [.. files.Select(file => new PartFile(file.Table, Path.GetFileName(file.Path), new FileInfo(file.Path).Length))]);
        }
        Problems.AddRange(
            Strangers.Select(path => $"{path} is not one of this folder's files, and readers would take its rows for results."));
        NextNumber = found.Select(files => files.Key ?? 0).Concat(listed.Keys).DefaultIfEmpty().Max() + 1;
    }

    /// <summary>The parts that are whole, whether journaled or not.</summary>
    public List<Part> Sound { get; } = [];

    /// <summary>Those of them that the journal lacks, because it is new or the folder was run with another.</summary>
    public List<Part> Unlisted { get; } = [];

    public List<BrokenPart> Broken { get; } = [];
    public List<string> Strangers { get; } = [];
    public List<string> Problems { get; } = [];

    /// <summary>The trajectories of the sound parts.</summary>
    public Coverage Done { get; } = new();

    public int NextNumber { get; }

    private void CheckListed(Part part, bool deep)
    {
        List<PartFile> sound = [.. part.Files.Where(file => IsWhole(file, deep))];
        if (sound.Count == part.Files.Count && Accept(part)) return;
        Broken.Add(new(part.Number, [.. part.Files.Select(file => file.PathIn(folder))], sound,
            [.. part.Files.Except(sound).Select(file => file.Table)]));
    }

    private void CheckUnlisted(int number, List<PartFile> files)
    {
        List<PartFile> sound = [.. files.Where(file => IsWhole(file, deep: true)).DistinctBy(file => file.Table)];
        var expected = sound.Count == 0
            ? []
            : ParquetFile.Metadata(sound[^1].PathIn(folder))[Part.TablesKey].Split(',').Select(Tables.Named);
        List<Table> lost = [.. expected.Except(sound.Select(file => file.Table))];
        Problems.AddRange(
            lost.Except(files.Select(file => file.Table)).Select(table => $"Part {number} of {folder.Of(table)} is missing."));
        if (files.DistinctBy(file => file.Table).Count() < files.Count) Problems.Add($"Two files of one table are both part {number}.");
        if (sound.Count == files.Count && lost.Count == 0
            && new Part(number, sound, [.. Inventory.Of(sound[^1].PathIn(folder)).Batches]) is var part && Accept(part))
            Unlisted.Add(part);
        else
            Broken.Add(new(number, files.ConvertAll(file => file.PathIn(folder)), sound, lost));
    }

    private bool Accept(Part part)
    {
        if (part.Batches.Any(Done.Overlaps))
        {
            Problems.Add($"{part.TrajectoriesFile.PathIn(folder)} repeats trajectories of another file.");
            return false;
        }
        foreach (var batch in part.Batches) Done.Add(batch);
        Sound.Add(part);
        return true;
    }

    private bool IsWhole(PartFile file, bool deep)
    {
        var found = new FileInfo(file.PathIn(folder));
        var fault = !found.Exists
            ? "missing"
            : found.Length != file.Bytes || (deep && !PartFile.MatchesItsName(found.FullName)) ? "damaged" : null;
        if (fault is not null) Problems.Add($"{file.PathIn(folder)} is {fault}.");
        return fault is null;
    }
}
