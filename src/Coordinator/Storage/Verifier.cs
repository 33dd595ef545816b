using Chemotaxis.Coordinator.Events;

namespace Chemotaxis.Coordinator;

/// <param name="Trajectories">Those that are sound, in the tables or waiting in the spool.</param>
internal sealed record Verdict(IReadOnlyList<string> Problems, int Points, int Files, long Trajectories);

/// <summary>Checks a folder's files against its journal, and rebuilds either from what is sound.</summary>
/// <param name="savedCampaign">Reads the folder's own campaign file, from which lost points can be restored.</param>
internal sealed class Verifier(Workspace workspace, PostgresStore? offered, RunLog log, Func<Campaign>? savedCampaign = null)
{
    private readonly ResultsFolder folder = workspace.Folder;
    private readonly List<string> problems = [];
    private readonly Lazy<Campaign?> campaign = new(() => Damage.OrNull(() => savedCampaign?.Invoke()));

    /// <summary>A server that the folder does not use knows nothing of it, and would find nothing missing.</summary>
    private readonly PostgresStore? postgres = Manifest.Stored(workspace.Folder) is { UsesPostgres: false } ? null : offered;

    /// <summary>Returns the problems that were found, whether or not they were then repaired.</summary>
    public Verdict Run(bool repair, CancellationToken cancel)
    {
        var manifest = folder.Open();
        if (manifest.UsesPostgres && postgres is null)
            log.Say("This folder keeps its journal in PostgreSQL. Without --journal, only its files are checked.");
        List<Provenance> catalogued = [.. Catalogue.Files(folder).Select(Provenance.Of).OfType<Provenance>()];
        var stated = manifest.ProvenanceIn(Scales.Default);
        var outvoting = Majority(stated, catalogued) is var majority && !stated.Fits(majority) ? majority : null;
        if (outvoting is not null)
        {
            problems.Add($"{folder.ManifestFile} is missing, or from a campaign with another seed or [output] than the other files.");
            manifest = Manifest.New(outvoting.Seed, outvoting.Output);
        }
        var ledger = outvoting is null ? ReadLedger(manifest, cancel) : null;
        List<Part> journaled = [.. ledger?.Parts ?? []];
        if (ledger is not null) PartWriter.Settle(workspace, journaled);
        var scales = catalogued.Find((outvoting ?? stated).Fits)?.Scales ?? Scales.Default;
        var provenance = manifest.ProvenanceIn(scales);
        var audit = new Audit(folder, provenance, journaled, deep: true);
        problems.AddRange(audit.Problems);
        if (ledger is not null && postgres is null && audit.Unlisted.Count > 0)
            problems.Add($"The journal {folder.Journal} lacks {audit.Unlisted.Count} of the folder's parts.");
        var (segments, damagedRows) = Segment.ScanAll(Workspace.Current(folder));
        if (damagedRows > 0) problems.Add($"Rows that wait in {folder.State} to be published are damaged in {damagedRows} place(s).");
        problems.AddRange(segments.Where(segment => segment.IsForeignTo(provenance)).Select(segment => Damage.Foreign(segment.Path)));
        problems.AddRange(CheckpointStore.Damaged(workspace).Select(path => $"The checkpoint {path} is damaged."));
        CheckSmallFiles(audit, provenance);

        var points = Catalogue.Read(folder, provenance) ?? SavedPoints(provenance);
        if (repair && problems.Count > 0) return Repair(manifest, provenance, ledger is null, audit, points, segments, cancel);
        foreach (var segment in segments) segment.Beyond(audit.Done);
        return new(problems, points.Count, audit.Sound.Sum(part => part.Files.Count), audit.Done.Count);
    }

    /// <summary>
    /// The seed and output with the most votes. Each file that describes the campaign has one.
    /// The rows are what is worth keeping, so together they have two and a half.
    /// </summary>
    private Provenance Majority(Provenance stated, List<Provenance> catalogued)
    {
        List<Provenance> parts = [.. folder.FilesOf(Tables.Trajectories).Select(Provenance.Of).OfType<Provenance>()];
        List<Provenance> described = Manifest.Stored(folder) is null ? [.. catalogued] : [stated, .. catalogued];
        if (described.Count > 1 && described.Concat(parts).All(stated.Fits)) return stated;
        if (campaign.Value is { } saved) described.Add(FolderSetup.ProvenanceOf(saved));
        HashSet<string> ofRows = [.. parts.Select(part => part.Stamp), .. CheckpointStore.Stamps(workspace),
            .. Segment.ScanAll(Workspace.Current(folder)).Segments.Select(segment => segment.Stamp)];
        return described.Concat(parts).MaxBy(each => described.Count(each.Fits) + (ofRows.Contains(each.Stamp) ? 2.5 : 0)) ?? stated;
    }

    private List<LabelledPoint> SavedPoints(Provenance own) =>
        campaign.Value is { } saved && own.Fits(FolderSetup.ProvenanceOf(saved))
            ? [.. saved.Points.Select(each => new LabelledPoint(each.Point, each.Label))]
            : [];

    /// <summary>Null if the journal is lost, damaged or out of reach.</summary>
    private Ledger? ReadLedger(Manifest manifest, CancellationToken cancel)
    {
        if (Manifest.Stored(folder) is null)
        {
            problems.Add($"{folder.ManifestFile} is missing or damaged, and with it the way to the journal.");
            return null;
        }
        if (manifest.UsesPostgres && postgres is null) return null;
        if (postgres is null && new FileInfo(folder.Journal) is not { Exists: true, Length: > 0 })
        {
            if (folder.FilesOf(Tables.Trajectories).Any()) problems.Add($"The journal {folder.Journal} is missing or empty.");
            return null;
        }
        try
        {
            // A run starts from the latest snapshot, so that must be sound too.
            using (var fromSnapshot = FolderSetup.OpenJournal(workspace, manifest, postgres, log)) fromSnapshot.Read(cancel);
            using var fromStart = FolderSetup.OpenJournal(workspace, manifest, postgres, log, fromFirstEvent: true);
            return fromStart.Read(cancel);
        }
        catch (InvalidDataException fault)
        {
            problems.Add($"The journal {postgres?.Name ?? folder.Journal} is damaged: {fault.Message.TrimEnd('.')}.");
            return null;
        }
    }

    private void CheckSmallFiles(Audit audit, Provenance provenance)
    {
        // The cache is written after the summary, and so shows that there was one.
        foreach (var (path, expected) in new[] { (folder.Points, audit.Done.Count > 0), (folder.Summary, File.Exists(folder.TallyCache)) })
        {
            if (File.Exists(path) ? Catalogue.Read(path) is null : expected)
                problems.Add($"{path} is {(File.Exists(path) ? "damaged" : "missing")}.");
            else if (provenance.IsForeign(path)) problems.Add(Damage.Foreign(path));
        }
        // A journal that is new, or out of reach, cannot tell that a whole part is gone.
        if (problems.Count == 0 && Damage.OrNull(() => Summary.Read(folder))?.Sum(row => row.Replicates) is { } counted
            && counted > audit.Done.Count)
            problems.Add($"{folder.Summary} counts {Readable.Trajectories(counted)}, but the tables hold only {audit.Done.Count:N0}.");
    }

    private Verdict Repair(Manifest manifest, Provenance provenance, bool needsNewJournal, Audit audit, List<LabelledPoint> points,
        List<Segment> segments, CancellationToken cancel)
    {
        var (nextSegment, byId) = (segments.Select(segment => segment.Number + 1).Append(audit.NextNumber).Max(),
            points.ToDictionary(each => each.Point.Id, each => each.Point));
        foreach (var path in audit.Strangers.Concat(Catalogue.Files(folder).Where(provenance.IsForeign))) Salvage.SetAside(folder, path);
        foreach (var part in audit.Broken) Salvage.Run(workspace, part, nextSegment++, provenance, byId);
        // Scanned again, because what was salvaged may be foreign too.
        foreach (var segment in Segment.ScanAll(Workspace.Current(folder)).Segments.Where(segment => segment.IsForeignTo(provenance)))
            Salvage.SetAside(folder, segment.Path);
        if (needsNewJournal)
        {
            foreach (var path in new SqliteStore(folder.Journal).Files.Where(File.Exists)) Salvage.SetAside(folder, path);
            manifest = manifest.WithNewJournal(postgres is not null);
            manifest.Save(workspace);
        }

        var journal = FolderSetup.OpenJournal(workspace, manifest, postgres, log);
        journal.Record([new PartsDiscarded { Numbers = { audit.Broken.Select(part => part.Number) } }], cancel);
        using var open = OpenFolder.Recover(workspace, journal, provenance, points, cancel);
        foreach (var segment in open.Unpublished) open.Publish(segment, cancel);
        Catalogue.Save(workspace, points, provenance);
        var before = (Damage.OrNull(() => Summary.Read(folder)) ?? []).ToDictionary(row => row.Point.Id);
        open.Summarize(
            open.Tallies, (id, tally) => before.GetValueOrDefault(id) is { } row && row.Replicates == tally.Count ? row.TargetMet : null);
        if (open.Done.PointIds.Count(id => !byId.ContainsKey(id)) is > 0 and var unknown)
            log.Say($"The parameters of {Readable.Count(unknown, "point")} are lost. "
                + "Their rows are kept, and return to the summary when a campaign names them again.");
        if (RunStatus.Read(folder) is { } status && open.Done.Count < status.Done)
            (status.AtRest(RunStatus.Stopped) with
            {
                Done = open.Done.Count,
                Fraction = (double)open.Done.Count / status.Trajectories
            }).Save(workspace);
        return new(problems, points.Count, Tables.All.Sum(table => folder.FilesOf(table).Count()), open.Done.Count);
    }
}
