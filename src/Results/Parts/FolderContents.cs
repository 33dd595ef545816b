namespace Chemotaxis.Results;

/// <summary>Something amiss in a folder, as a sentence that names the file.</summary>
/// <param name="LostFrom">
/// The tables that may lack rows because of it; none if a file is there that does not belong.
/// </param>
internal sealed record Problem(string Text, params IReadOnlyList<Table> LostFrom);

/// <summary>
/// What a results folder holds. Every command asks here, so all see the same rows and the same faults.
/// Reading it needs no lock and writes nothing.
/// </summary>
/// <remarks>
/// The journal and the <see cref="PartList"/>s say which files should be there. Any other whole part of the same seed
/// belongs to the folder too, unless it repeats trajectories or has an output that was never asked for here.
/// </remarks>
internal sealed partial class FolderContents
{
    private readonly List<SoundPart> sound = [];
    private readonly HashSet<string> accountedFor = [];
    private readonly Coverage done = new();
    private readonly bool hashesAll;
    private readonly string? workFolder;

    /// <summary>How many of the sound parts are in <see cref="done"/>. Most readers never need it.</summary>
    private int partsCounted;

    private FolderContents(ResultsFolder folder, Provenance own, bool hashesAll)
    {
        Folder = folder;
        Own = own;
        this.hashesAll = hashesAll;
        workFolder = Holder.LatestWorkFolder(folder);
    }

    public ResultsFolder Folder { get; }
    public Provenance Own { get; }
    public List<Problem> Problems { get; } = [];
    public List<BrokenPart> Broken { get; } = [];

    /// <summary>Files in the tables that hold no rows of this campaign.</summary>
    public List<string> Foreign { get; } = [];

    /// <summary>The parts that are whole, whether journaled or not.</summary>
    public IEnumerable<Part> Parts => sound.Concat(additions).Select(part => part.Whole.Value);

    /// <summary>Those of them that the journal lacks, because it is new or they were copied in.</summary>
    public List<Part> Unjournaled =>
        [.. sound.Concat(additions).Where(part => !part.IsJournaled).Select(part => part.Whole.Value)];

    /// <summary>Above the number of every part and file.</summary>
    public int NextNumber { get; private set; } = 1;

    /// <summary>The trajectories of the sound parts.</summary>
    public Coverage Done
    {
        get
        {
            for (; partsCounted < sound.Count; partsCounted++)
                foreach (var batch in sound[partsCounted].Whole.Value.Batches)
                    done.Add(batch);
            return done;
        }
    }

    /// <summary>For a reader that has no journal open.</summary>
    public static FolderContents Of(ResultsFolder folder) => Of(folder, folder.Open().ProvenanceIn(Scales.Default), []);

    /// <param name="hashesAll">Whether to read the listed files too, and not only compare their sizes.</param>
    public static FolderContents Of(
        ResultsFolder folder,
        Provenance own,
        IReadOnlyList<Part> journaled,
        bool hashesAll = false
    )
    {
        var contents = new FolderContents(folder, own, hashesAll);
        // The order is the reverse of a run's steps, so that a part that appears meanwhile is whole or not seen.
        var ofSummary = PartList.OfSummary(folder, own);
        var ofState = PartList.OfState(folder, own);
        HashSet<int?> underWay =
        [
            .. Segment.PathsIn(contents.workFolder).Select(Segment.NumberIn),
            .. Disk.List(contents.workFolder, PartFile.StagedPrefix + "*").Select(PartFile.NumberOfStaged),
        ];
        var found = Tables
            .All.Reverse()
            .SelectMany(table => folder.FilesOf(table).Select(path => (table, path)))
            .ToList();

        var numbers = found
            .Select(file => PartFile.NumberIn(file.path) ?? 0)
            .Concat(journaled.Select(part => part.Number));
        contents.NextNumber = numbers.DefaultIfEmpty().Max() + 1;
        foreach (var part in journaled)
            contents.CheckListed(part.Files, part, mayRepeat: false);
        foreach (var list in new[] { ofState, ofSummary })
        {
            // The parts of one list never repeat each other, so a reader of a tidy folder need open none of them.
            var mayRepeat = contents.sound.Count > 0;
            foreach (var files in list ?? [])
                contents.CheckListed(files, journaled: null, mayRepeat);
        }
        contents.CheckUnlisted(found, underWay);
        contents.CheckAdditions();
        if (ofSummary is null)
            contents.CheckCounted();
        contents.SpareSoundFiles();
        return contents;
    }

    /// <summary>
    /// The files that hold a table's rows. A part that has lost another table's file still gives this one.
    /// </summary>
    public IEnumerable<PartFile> FilesOf(Table table) =>
        sound
            .Concat(additions)
            .SelectMany(part => part.Files)
            .Concat(Broken.Where(part => !part.Repeats).SelectMany(part => part.Sound))
            .Where(file => file.Table == table);

    public IEnumerable<string> PathsOf(Table table) => FilesOf(table).Select(file => file.PathIn(Folder));

    /// <summary>The segments of the spool that hold this campaign's rows.</summary>
    public IEnumerable<Segment> Spooled() =>
        Segment.ScanAll(workFolder).Segments.Where(segment => !segment.IsForeignTo(Own));

    /// <summary>
    /// The trajectories that a run would not compute again: those in the tables and those in the spool.
    /// </summary>
    public Coverage Stored() =>
        new(Done.Batches.Concat(Spooled().SelectMany(segment => segment.Entries).Select(entry => entry.Batch)));

    /// <summary>
    /// Refuses if rows are missing or damaged, in this table or else in any. Other problems are warned of.
    /// </summary>
    public FolderContents Require(Action<string> warn, Table? table = null)
    {
        var losses = Problems.FindAll(problem => problem.LostFrom.Any(lacking => table is null || lacking == table));
        if (losses.Count > 0)
            throw Damage.NeedsRepair(Folder, string.Join(' ', losses.Take(3).Select(problem => problem.Text)));
        Warn(warn);
        return this;
    }

    public void Warn(Action<string> warn)
    {
        const int mostShown = 10;
        foreach (var problem in Problems.Take(mostShown))
            warn($"warning: {problem.Text}");
        if (Problems.Count > mostShown)
            warn($"warning: {Problems.Count - mostShown:N0} more files are amiss.");
        if (Problems.Count > 0)
            warn($"`chemotaxis verify \"{Folder.Root}\" --repair` mends that, and keeps all that is sound.");
    }

    private void CheckListed(IReadOnlyList<PartFile> files, Part? journaled, bool mayRepeat)
    {
        List<string> paths = [.. files.Select(file => file.PathIn(Folder))];
        if (accountedFor.Contains(paths[^1]))
            return;
        accountedFor.UnionWith(paths);
        List<PartFile> whole = [.. files.Where(file => IsWhole(file, hashesAll))];
        if (whole.Count == files.Count)
        {
            Accept(files, journaled, mayRepeat);
            return;
        }
        Broken.Add(new(paths, whole, [.. files.Except(whole).Select(file => file.Table)], journaled?.Number));
    }

    private void CheckUnlisted(IEnumerable<(Table Table, string Path)> found, HashSet<int?> underWay)
    {
        List<PartFile> whole = [];
        foreach (var (table, path) in found.Where(file => accountedFor.Add(file.Path)))
        {
            var file = new PartFile(table, Path.GetFileName(path), Disk.LengthOf(path) ?? 0);
            if (PartFile.NumberIn(path) is null || Own.IsForeign(path))
                AddForeign(path);
            else if (IsWhole(file, hashes: true))
                whole.Add(file);
            else
                Broken.Add(new([path], [], [table]));
        }
        foreach (var group in PartMatching.Group(Folder, whole))
        {
            // A run shows a part's files one after the other, and only then deletes its segment.
            if (group.Lost.Count > 0 && underWay.Contains(PartFile.NumberIn(group.Paths[0])))
                continue;
            if (group.Lost.Count > 0 && !Addition.Is(group.Sound) && Repeats(group.Sound[^1]))
                AddRepeat(group);
            else if (group.Lost.Count > 0)
                AddIncomplete(group);
            else
                Accept(group.Sound, journaled: null, mayRepeat: true);
        }
    }

    /// <summary>
    /// Release 1.0 listed only the trajectories' files, in <c>state/</c>. Without that, there is the summary's count.
    /// </summary>
    private void CheckCounted()
    {
        var paths = AccumulatorCache
            .FilesCounted(Folder)
            .Select(name => Path.Combine(Folder.Of(Tables.Trajectories), name));
        foreach (var path in paths.Where(accountedFor.Add))
            Problems.Add(new($"{path} is missing.", Tables.All));
        if (Problems.Count > 0 || !Own.Fits(Provenance.Of(Folder.Summary)))
            return;

        var counted = Summary.ReadIfSound(Folder).Sum(row => row.Replicates);
        if (counted <= Done.Count)
            return;
        var text =
            $"{Folder.Summary} counts {Readable.Trajectories(counted)}, but the tables hold only {Done.Count:N0}.";
        Problems.Add(new(text, Tables.All));
    }

    /// <summary>
    /// Two parts that repeat trajectories can have a file in common, which a repair must leave to the sound one.
    /// </summary>
    private void SpareSoundFiles()
    {
        if (Broken.Count == 0)
            return;
        HashSet<string> kept =
        [
            .. sound.Concat(additions).SelectMany(part => part.Files).Select(file => file.PathIn(Folder)),
        ];
        for (var k = 0; k < Broken.Count; k++)
            Broken[k] = Broken[k] with { Paths = [.. Broken[k].Paths.Except(kept)] };
    }

    private void Accept(IReadOnlyList<PartFile> files, Part? journaled, bool mayRepeat)
    {
        if (Addition.Is(files))
        {
            uncheckedAdditions.Add((files, journaled));
            return;
        }
        if (mayRepeat && Repeats(files[^1]))
        {
            AddRepeat(new([.. files.Select(file => file.PathIn(Folder))], files, Lost: []));
            return;
        }
        var number = journaled?.Number ?? NextNumber++;
        var part = new Lazy<Part>(() => journaled ?? new(number, files, [.. CoverageOf(files[^1]).Batches]));
        sound.Add(new(files, part, IsJournaled: journaled is not null));
    }

    private bool Repeats(PartFile trajectories) =>
        sound.Count > 0 && CoverageOf(trajectories).Batches.Any(Done.Overlaps);

    private void AddRepeat(BrokenPart part)
    {
        Problems.Add(new($"{part.Paths[^1]} repeats trajectories of another file, so it is left out."));
        Broken.Add(part with { Repeats = true });
    }

    private Coverage CoverageOf(PartFile file) =>
        Damage.OrNull(() => PartFile.CoverageOf(LocationOf(file)))
        ?? throw Damage.NeedsRepair(Folder, $"{file.PathIn(Folder)} is damaged.");

    /// <summary>After a crash, a journaled file may still wait in the private folder.</summary>
    private string LocationOf(PartFile file)
    {
        var staged = workFolder is null ? null : Path.Combine(workFolder, file.StagedName);
        return staged is not null && !Disk.Exists(file.PathIn(Folder)) && Disk.Exists(staged)
            ? staged
            : file.PathIn(Folder);
    }

    private bool IsWhole(PartFile file, bool hashes)
    {
        var path = LocationOf(file);
        var length = Disk.LengthOf(path);
        if (length == file.Bytes && (!hashes || file.IsIntactAt(path)))
            return true;
        Problems.Add(new($"{file.PathIn(Folder)} is {(length is null ? "missing" : "damaged")}.", file.Table));
        return false;
    }

    private void AddIncomplete(BrokenPart part)
    {
        Broken.Add(part);
        foreach (var table in part.Lost)
            Problems.Add(new($"The file of {Folder.Of(table)} that goes with {part.Paths[^1]} is missing.", table));
    }

    private void AddForeign(string path)
    {
        Foreign.Add(path);
        Problems.Add(
            new($"{path} is not one of this folder's files, and other programs would take its rows for results.")
        );
    }

    /// <param name="Whole">Without the journal, a part's trajectories have to be read from its file.</param>
    private sealed record SoundPart(IReadOnlyList<PartFile> Files, Lazy<Part> Whole, bool IsJournaled);
}
