namespace Chemotaxis.Coordinator;

/// <param name="Trajectories">Those that are sound, in the tables or waiting in the spool.</param>
internal sealed record Verdict(IReadOnlyList<string> Problems, int Points, int Files, long Trajectories);

/// <summary>What a check of a folder found, and all that a repair needs to know.</summary>
/// <param name="Journaled">Null if the journal is lost, damaged or out of reach.</param>
internal sealed record Findings(
    Manifest Manifest,
    List<Part>? Journaled,
    FolderContents Contents,
    List<LabelledPoint> Points,
    List<string> Problems
);

/// <summary>
/// Checks every file of a folder, and its journal. It writes nothing there, so the folder may be read-only.
/// </summary>
/// <param name="savedCampaign">Reads the folder's own campaign file, from which lost points can be restored.</param>
internal sealed class Verifier(
    ResultsFolder folder,
    PostgresStore? offered,
    RunLog log,
    Func<Campaign>? savedCampaign = null
)
{
    private readonly Lazy<Campaign?> campaign = new(() => Damage.OrNull(() => savedCampaign?.Invoke()));

    /// <summary>A server that the folder does not use knows nothing of it, and would find nothing missing.</summary>
    private readonly PostgresStore? postgres = Manifest.Stored(folder) is { UsesPostgres: false } ? null : offered;

    /// <summary>
    /// A run that is at work, or starts meanwhile, would make sound files look wrong. So it is refused.
    /// </summary>
    public Verdict Check(CancellationToken cancel)
    {
        folder.Open();
        var before = Holder.LatestWorkFolder(folder);
        if (Holder.IsLive(folder))
            throw Holder.InUse(folder);
        var findings = Examine(cancel);
        return Holder.LatestWorkFolder(folder) == before ? VerdictOf(findings) : throw Holder.InUse(folder);
    }

    /// <summary>Returns the problems that were found, and what the folder holds once they are mended.</summary>
    public Verdict Repair(FolderLease lease, CancellationToken cancel)
    {
        var findings = Examine(cancel);
        return findings.Problems.Count == 0
            ? VerdictOf(findings)
            : new Repairer(lease, postgres, log).Run(findings, cancel);
    }

    private static Verdict VerdictOf(Findings findings) =>
        new(
            findings.Problems,
            findings.Points.Count,
            Files: findings.Contents.Parts.Sum(part => part.Files.Count),
            Trajectories: findings.Contents.Stored().Count
        );

    private Findings Examine(CancellationToken cancel)
    {
        List<string> problems = [];
        var manifest = folder.Open();
        if (manifest.UsesPostgres && postgres is null)
            log.Say("This folder keeps its journal in PostgreSQL. Without --journal, only its files are checked.");
        var owner = Ownership.Of(folder, campaign);
        List<Part>? journaled = null;
        if (owner.Stamp == manifest.Check)
        {
            journaled = ReadJournal(manifest, problems, cancel);
        }
        else
        {
            problems.Add(
                $"{folder.ManifestFile} is missing, "
                    + "or from a campaign with another seed or [output] than the other files."
            );
            manifest = Manifest.New(owner.Seed, owner.Output);
        }

        var own = manifest.ProvenanceIn(owner.Scales);
        var contents = FolderContents.Of(folder, own, journaled ?? [], hashesAll: true);
        problems.AddRange(contents.Problems.Select(problem => problem.Text));
        if (journaled is not null && postgres is null && contents.Unjournaled.Count > 0)
            problems.Add($"The journal {folder.Journal} lacks {contents.Unjournaled.Count} of the folder's parts.");
        problems.AddRange(ProblemsOfWorkInHand(own));
        problems.AddRange(ProblemsOfSmallFiles(contents));
        return new(manifest, journaled, contents, PointsTable.Read(folder, own) ?? SavedPoints(own), problems);
    }

    private List<LabelledPoint> SavedPoints(Provenance own) =>
        campaign.Value is { } saved && own.Fits(FolderSetup.ProvenanceOf(saved))
            ? [.. saved.Points.Select(each => new LabelledPoint(each.Point, each.Label))]
            : [];

    private List<Part>? ReadJournal(Manifest manifest, List<string> problems, CancellationToken cancel)
    {
        if (Manifest.Stored(folder) is null)
        {
            problems.Add($"{folder.ManifestFile} is missing or damaged, and with it the way to the journal.");
            return null;
        }
        if (manifest.UsesPostgres && postgres is null)
            return null;
        if (postgres is null && Disk.LengthOf(folder.Journal) is null or 0)
        {
            if (folder.FilesOf(Tables.Trajectories).Count > 0)
                problems.Add($"The journal {folder.Journal} is missing or empty.");
            return null;
        }
        var scratch = Directory.CreateTempSubdirectory("chemotaxis-");
        try
        {
            var store = (JournalStore?)postgres ?? new SqliteStore(folder.Journal).CopyTo(scratch.FullName);
            var id = FolderSetup.JournalId(folder, manifest, store);
            // A run starts from the latest snapshot, so that must be sound too.
            using (var fromSnapshot = new Journal(store, id, log))
                fromSnapshot.Read(cancel);
            using var fromStart = new Journal(store, id, log, fromFirstEvent: true);
            return [.. fromStart.Read(cancel).Parts];
        }
        catch (InvalidDataException fault)
        {
            problems.Add($"The journal {postgres?.Name ?? folder.Journal} is damaged: {fault.Message.TrimEnd('.')}.");
            return null;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private IEnumerable<string> ProblemsOfWorkInHand(Provenance own)
    {
        var work = Holder.LatestWorkFolder(folder);
        var (segments, damaged) = Segment.ScanAll(work);
        if (damaged > 0)
            yield return $"Rows that wait in {folder.State} to be published are damaged in {damaged} place(s).";
        foreach (var segment in segments.Where(segment => segment.IsForeignTo(own)))
            yield return Damage.Foreign(segment.Path);
        foreach (var path in CheckpointStore.Damaged(work))
            yield return $"The checkpoint {path} is damaged.";
    }

    private IEnumerable<string> ProblemsOfSmallFiles(FolderContents contents)
    {
        string? ProblemOf(string path, bool isExpected)
        {
            if (!Disk.Exists(path))
                return isExpected ? $"{path} is missing." : null;
            if (PointsTable.Read(path) is null)
                return $"{path} is damaged.";
            return contents.Own.IsForeign(path) ? Damage.Foreign(path) : null;
        }

        // The cache is written after the summary, and so shows that there was one.
        string?[] found =
        [
            ProblemOf(folder.Points, contents.Done.Count > 0),
            ProblemOf(folder.Summary, Disk.Exists(folder.AccumulatorCache)),
        ];
        return found.OfType<string>();
    }
}
