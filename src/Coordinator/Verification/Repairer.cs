using Chemotaxis.Coordinator.Events;

namespace Chemotaxis.Coordinator;

/// <summary>Rebuilds a folder from what is sound in it. What is not is set aside, and never deleted.</summary>
internal sealed class Repairer(FolderLease lease, PostgresStore? postgres, RunLog log)
{
    private readonly ResultsFolder folder = lease.Folder;

    public Verdict Run(Findings findings, CancellationToken cancel)
    {
        // What is salvaged goes through the spool, whose rows must bear a stamp that the manifest knows.
        var manifest = findings
            .Contents.Broken.SelectMany(part => part.Sound.Take(1))
            .Select(findings.Contents.OutputOf)
            .Where(findings.Manifest.Output.Covers)
            .Aggregate(findings.Manifest, (known, output) => known.Including(output));
        var own = manifest.ProvenanceIn(findings.Contents.Own.Scales);
        var points = findings.Points.ToDictionary(each => each.Point.Id, each => each.Point);
        var before = Summary.ReadIfSound(folder).ToDictionary(row => row.Point.Id);
        if (findings.Journaled is { } journaled)
            PartWriter.Settle(lease, journaled);
        SetAsideAndSalvage(findings.Contents, own, points);
        PointsTable.Save(lease, findings.Points, own);
        // These name files that may be gone now, and are made again below.
        File.Delete(folder.PartList);
        File.Delete(folder.AccumulatorCache);
        File.Delete(folder.Summary);

        if (findings.Journaled is null)
            manifest = StartNewJournal(manifest);
        else if (manifest != findings.Manifest)
            manifest.Save(lease);
        var journal = FolderSetup.OpenJournal(lease, manifest, postgres, log);
        var discarded = findings.Contents.Broken.Select(part => part.Number).OfType<int>();
        journal.Record([new PartsDiscarded { Numbers = { discarded } }], cancel);
        using var open = OpenFolder.Recover(lease, journal, own, findings.Points, log, cancel);
        open.PublishLeftovers(cancel);

        bool? WasMet(string id, Accumulator accumulator) =>
            before.GetValueOrDefault(id) is { } row && row.Replicates == accumulator.Count ? row.TargetMet : null;
        open.Summarize(open.Accumulators, WasMet);
        open.WarnOfUnknownPoints(log);
        // Without the last run's record, `status` counts what is there now.
        File.Delete(folder.Status);
        return new(
            findings.Problems,
            points.Count,
            Tables.All.Sum(table => folder.FilesOf(table).Count),
            open.Done.Count
        );
    }

    private void SetAsideAndSalvage(FolderContents contents, Provenance own, Dictionary<string, Point> points)
    {
        var work = Holder.LatestWorkFolder(folder);
        var nextSegment = Segment
            .PathsIn(work)
            .Select(path => Segment.NumberIn(path) + 1)
            .Append(contents.NextNumber)
            .Max()
            ?? 1;
        foreach (var path in contents.Foreign.Concat(PointsTable.Files(folder).Where(contents.Own.IsForeign)))
            Salvage.SetAside(folder, path);
        foreach (var part in contents.Broken)
            Salvage.Run(lease, part, nextSegment++, own, points);
        // This comes last, because what was salvaged may be foreign too.
        foreach (var segment in Segment.ScanAll(work).Segments.Where(segment => segment.IsForeignTo(own)))
            Salvage.SetAside(folder, segment.Path);
    }

    private Manifest StartNewJournal(Manifest manifest)
    {
        foreach (var path in new SqliteStore(folder.Journal).Files.Where(Disk.Exists))
            Salvage.SetAside(folder, path);
        manifest = manifest.WithNewJournal(inPostgres: postgres is not null);
        manifest.Save(lease);
        return manifest;
    }
}
