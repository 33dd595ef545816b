namespace Chemotaxis.Coordinator;

/// <summary>
/// Writes the union of some folders. The rows stream into the new folder's spool, which sorts them by point on disk,
/// and are published from there as those of a run are. The folder has a hidden name until it is whole.
/// </summary>
internal sealed class Merger(MergeSources sources, RunLog log, CancellationToken cancel)
{
    private const double BytesPerPart = 1 << 30;

    /// <param name="named">A folder that <see cref="RefuseTarget"/> has passed.</param>
    public RunStatus Run(ResultsFolder named)
    {
        // The draft must be on the disk that a link leads to.
        var target = new ResultsFolder(named.RealPath);
        var draft = new ResultsFolder(
            Path.Combine(Path.GetDirectoryName(target.FullPath) ?? "", $".{target.Name}.merging")
        );
        // A merge that was killed leaves its draft, and one that is still at work holds it.
        if (Directory.Exists(draft.Root))
        {
            FolderLease.Take(draft).Dispose();
            Directory.Delete(draft.Root, recursive: true);
        }

        var lease = FolderLease.Take(draft);
        try
        {
            RunStatus status;
            using (lease)
                status = Write(lease);
            if (Directory.Exists(target.Root))
                Directory.Delete(target.Root);
            Directory.Move(draft.Root, target.Root);
            Durable.SyncFolderOf(target.FullPath);
            return status;
        }
        finally
        {
            if (Directory.Exists(draft.Root))
                Directory.Delete(draft.Root, recursive: true);
        }
    }

    public static void RefuseTarget(ResultsFolder target, IEnumerable<ResultsFolder> folders)
    {
        if (
            File.Exists(target.Root)
            || (Directory.Exists(target.Root) && Directory.EnumerateFileSystemEntries(target.Root).Any())
        )
            throw new BadInputException(
                $"{target.Root} exists already, and is left as it is. Give --out a new folder."
            );
        if (target.RealPath == new ResultsFolder(".").RealPath)
            throw new BadInputException(
                "A merge makes its folder anew, so that cannot be the one that you are in. Give --out a new name."
            );
        FolderSetup.RefuseFileOnTheWay(target);
        foreach (var source in folders)
        {
            if (target.RealPath.StartsWith(source.RealPath + Path.DirectorySeparatorChar, StringComparison.Ordinal))
                throw new BadInputException(
                    $"{target.Root} is inside {source.Root}, which a merge only reads. Give --out another place."
                );
        }
    }

    private RunStatus Write(FolderLease lease)
    {
        var (segments, outputs) = Sort(lease);
        var manifest = outputs.Aggregate(sources.Manifest, (known, output) => known.Including(output));
        var provenance = manifest.ProvenanceIn(sources.Scales);
        manifest.Save(lease);
        PointsTable.Save(lease, sources.Points, provenance);
        CopyCampaigns(lease);
        foreach (var segment in segments)
            PartWriter.Reveal(lease, PartWriter.Stage(lease, segment, provenance, cancel));

        // Opening the folder enters its parts in a new journal.
        var journal = FolderSetup.OpenJournal(lease, manifest, postgres: null, log);
        using var folder = OpenFolder.Recover(lease, journal, provenance, sources.Points, log, cancel);
        var earlier = sources
            .Contents.SelectMany(source => Summary.ReadIfSound(source.Folder))
            .ToLookup(row => row.Point.Id);
        var summary = folder.Summarize(folder.Accumulators, (id, sums) =>
            earlier[id].FirstOrDefault(row => row.IsCurrent && row.Replicates == sums.Count)?.TargetMet
        );
        var status = RunStatus.Starting with
        {
            State = RunStatus.Finished,
            Points = summary.Count,
            Trajectories = folder.Done.Count,
            Done = folder.Done.Count,
            Failed = summary.Sum(row => row.Failed),
            Fraction = 1,
        };
        // Without this record, `status` counts for itself what an unfinished campaign still lacks.
        if (!sources.Contents.Any(source => RunStatus.Read(source.Folder) is { State: not RunStatus.Finished }))
            status.Save(lease);
        Sensitivity.Save(lease, summary, DesignedInAll(), provenance);
        return status;
    }

    /// <summary>Makes a segment for each output and each share of the points.</summary>
    private (List<Segment> Segments, List<Recording> Outputs) Sort(FolderLease lease)
    {
        var points = sources.Points.ToDictionary(each => each.Point.Id, each => each.Point);
        var plan = new MergePlan(sources.Contents, points.ContainsKey);
        var bytes = sources.Contents.Sum(source => Tables.All.SelectMany(source.FilesOf).Sum(file => file.Bytes));
        var shares = Math.Max(1, (int)Math.Ceiling(bytes / BytesPerPart));
        var shareOf = points
            .Keys.Order(StringComparer.Ordinal)
            .Index()
            .ToDictionary(each => each.Item, each => (long)each.Index * shares / points.Count);

        Dictionary<(Recording Output, long Share), Spool> spools = [];
        Spool SpoolFor(Recording output, string pointId)
        {
            var key = (output, shareOf[pointId]);
            if (!spools.ContainsKey(key))
                spools[key] = new(lease, spools.Count + 1, new(sources.Manifest.Seed, output, sources.Scales));
            return spools[key];
        }

        try
        {
            var pieces =
                from source in sources.Contents.Index()
                from table in Tables.All
                from block in MergeSources.RowsOf(source.Item, table)
                from take in plan.TakenFrom(source.Index, block.PointId)
                let rows = take.Step?.NewAmong(block.Rows, points[block.PointId]) ?? block.Rows
                from piece in plan.Outputs.Split(new(block.PointId, take.Replicates))
                select (piece.Batch, piece.Output, Rows: rows.Of(piece.Batch.Replicates));
            foreach (var (batch, output, rows) in pieces.Where(piece => piece.Rows.Count > 0))
            {
                cancel.ThrowIfCancellationRequested();
                // A segment is read in the order of its entries' first replicates.
                var spanned = batch.With(rows.Span);
                SpoolFor(output ?? sources.Manifest.Output, batch.PointId).Append(spanned, [rows]);
            }
            List<Segment> segments = [.. spools.Values.Select(spool => spool.Seal()).OfType<Segment>()];
            return (segments, [.. spools.Keys.Select(key => key.Output)]);
        }
        finally
        {
            foreach (var spool in spools.Values)
                spool.Dispose();
        }
    }

    /// <summary>The parameters that the design of every source varies.</summary>
    private List<Parameter> DesignedInAll()
    {
        var designs = sources.Contents.Select(source =>
            Sensitivity.Read(source.Folder).Select(index => index.Parameter)
        );
        var declared = ParameterSet.Of(sources.Points.Select(each => each.Point));
        return [.. designs.Aggregate((a, b) => a.Intersect(b)).Distinct().Select(declared.Find).OfType<Parameter>()];
    }

    /// <summary>The campaign of a lone source stays the folder's. Those of several are kept among the inputs.</summary>
    private void CopyCampaigns(FolderLease lease)
    {
        foreach (var (index, source) in sources.Contents.Select(contents => contents.Folder).Index())
        {
            var copy =
                sources.Contents.Count == 1
                    ? lease.Folder
                    : new(Path.Combine(lease.Folder.Inputs, $"{index + 1}-{source.Name}"));
            foreach (var path in Disk.List(source.Inputs, "*").Append(source.Campaign).Where(File.Exists))
            {
                var to = Path.Combine(copy.Root, Path.GetRelativePath(source.Root, path));
                Directory.CreateDirectory(Path.GetDirectoryName(to) ?? copy.Root);
                lease.Replace(to, Disk.ReadAll(path));
            }
        }
    }
}
