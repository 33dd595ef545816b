namespace Chemotaxis.Results;

/// <summary>
/// Saves what is sound of a broken part: the trajectories that still have all their rows go back into the spool.
/// </summary>
internal static class Salvage
{
    /// <summary>Returns how many trajectories were saved. The part's files are set aside, never deleted.</summary>
    public static long Run(
        FolderLease lease,
        BrokenPart part,
        int segmentNumber,
        Provenance own,
        IReadOnlyDictionary<string, Point> points
    )
    {
        var index = part.Sound.FirstOrDefault(file => file.Table == Tables.Trajectories)?.PathIn(lease.Folder);
        var provenance = (index is null ? null : Provenance.Of(index)) ?? own;
        var saved = index is null ? 0 : Respool(index);
        // Trajectories go first, so that no reader finds a trajectory whose other rows are gone.
        foreach (var path in part.Paths.Reverse().Where(Disk.Exists))
            SetAside(lease.Folder, path);
        return saved;

        long Respool(string trajectories)
        {
            using var spool = new Spool(lease, segmentNumber, provenance);
            List<Batch> whole =
            [
                .. PartFile
                    .CoverageOf(trajectories)
                    .Batches.Select(WithAllRows)
                    .Where(batch => batch.Replicates.Count > 0),
            ];
            List<Cursor> cursors =
            [
                .. part.Sound.Select(file => new Cursor(RecordBatches.Read(file.Table, file.PathIn(lease.Folder)))),
            ];
            foreach (var point in whole.GroupBy(batch => batch.PointId))
            {
                // A point with gaps is rare, and its files are simply read again for each run.
                foreach (var (run, batch) in point.Index())
                {
                    var blocks =
                        run == 0
                            ? cursors.SelectMany(cursor => cursor.Take(point.Key))
                            : part
                                .Sound.SelectMany(file => RecordBatches.Read(file.Table, file.PathIn(lease.Folder)))
                                .Where(block => block.PointId == point.Key)
                                .Select(block => block.Rows);
                    spool.Append(batch, blocks.Select(rows => rows.Of(batch.Replicates)));
                }
            }
            cursors.ForEach(cursor => cursor.Dispose());
            spool.Seal();
            return whole.Sum(batch => (long)batch.Replicates.Count);
        }

        // Each table records a point's first replicates, so those after the lost tables' share are whole.
        Batch WithAllRows(Batch batch)
        {
            var point = points.GetValueOrDefault(batch.PointId);
            var affected = Tables
                .Recorders.Where(recorder => part.Lost.Contains(recorder.Table))
                .Select(recorder => point is null ? Recording.All : recorder.Replicates(point, provenance.Output))
                .DefaultIfEmpty()
                .Max();
            return batch with
            {
                Replicates = batch.Replicates with
                {
                    First = Math.Clamp(affected, batch.Replicates.First, batch.Replicates.End),
                },
            };
        }
    }

    public static void SetAside(ResultsFolder folder, string path)
    {
        Directory.CreateDirectory(folder.Quarantine);
        var name =
            $"{Path.GetFileName(Path.GetDirectoryName(path))}-{Path.GetFileName(path)}.{Guid.NewGuid().ToString("N")[..6]}";
        Durable.Move(path, Path.Combine(folder.Quarantine, name));
    }

    /// <summary>Walks once through a file, whose points are in order.</summary>
    private sealed class Cursor : IDisposable
    {
        private readonly IEnumerator<(string PointId, Rows Rows)> blocks;
        private bool more;

        public Cursor(IEnumerable<(string, Rows)> file)
        {
            blocks = file.GetEnumerator();
            more = blocks.MoveNext();
        }

        public IEnumerable<Rows> Take(string pointId)
        {
            for (; more && string.CompareOrdinal(blocks.Current.PointId, pointId) <= 0; more = blocks.MoveNext())
                if (blocks.Current.PointId == pointId)
                    yield return blocks.Current.Rows;
        }

        public void Dispose() => blocks.Dispose();
    }
}
