namespace Chemotaxis.Results;

/// <summary>What a part is written from.</summary>
/// <param name="Read">Gives one table's rows, by point.</param>
internal sealed record PartContent(
    int Number,
    IReadOnlyList<Table> Tables,
    IReadOnlyList<Batch> Batches,
    Provenance Provenance,
    Func<Table, IEnumerable<(string PointId, Rows Rows)>> Read,
    Addition? Addition = null
);

/// <summary>
/// Turns a segment into a part in three steps: stage its files, let the caller journal it, reveal the files.
/// A crash before the journal leaves the segment to be staged again; one after it leaves only renames to finish.
/// </summary>
internal static class PartWriter
{
    public static Part Stage(FolderLease lease, Segment segment, Provenance own, CancellationToken cancel = default)
    {
        HashSet<Table> present = [.. segment.Entries.SelectMany(entry => entry.Blocks).Select(block => block.Table)];
        var content = new PartContent(
            segment.Number,
            [.. Tables.All.Where(present.Contains)],
            [.. new Coverage(segment.Entries.Select(entry => entry.Batch)).Batches],
            (own.Stamped(segment.Stamp) ?? own) with
            {
                Numerics = segment.Numerics,
            },
            segment.Read
        );
        return Stage(lease, content, cancel);
    }

    public static Part Stage(FolderLease lease, PartContent content, CancellationToken cancel)
    {
        (string, string)[] metadata =
        [
            (Part.TablesKey, string.Join(',', content.Tables)),
            (Part.IdKey, Part.IdOf(content.Batches)),
            .. content.Addition?.Metadata ?? [],
        ];

        PartFile StageFile(Table table)
        {
            var temporary = lease.NewTemporary();
            try
            {
                var batches = RecordBatches.FromRows(table, content.Read(table), cancel);
                Durable.Write(temporary, stream => ParquetFile.Write(stream, batches, content.Provenance, metadata));
                // The segment is deleted on the strength of this file, so it must be seen to open.
                if (Provenance.Of(temporary) is null)
                    throw new IOException($"A file was cut short as it was written : '{temporary}'");
                var file = new PartFile(
                    table,
                    PartFile.NameFor(content.Number, temporary),
                    new FileInfo(temporary).Length
                );
                Durable.Move(temporary, lease.PathOf(file.StagedName));
                return file;
            }
            finally
            {
                Durable.Discard(temporary);
            }
        }
        return new(content.Number, [.. content.Tables.Select(StageFile)], content.Batches);
    }

    /// <summary>Shows a journaled part's files, trajectories last, and drops its segment. It can be repeated.</summary>
    public static void Reveal(FolderLease lease, Part part)
    {
        foreach (var file in part.Files)
            Reveal(lease, file);
        File.Delete(lease.PathOf(Segment.NameOf(part.Number)));
    }

    public static void Reveal(FolderLease lease, PartFile file)
    {
        lease.ThrowIfSuperseded();
        if (!Disk.Exists(lease.PathOf(file.StagedName)))
            return;
        Durable.SyncFolderOf(Directory.CreateDirectory(lease.Folder.Of(file.Table)).FullName);
        lease.Publish(lease.PathOf(file.StagedName), file.PathIn(lease.Folder));
    }

    /// <summary>
    /// Finishes what a crash interrupted: journaled files are revealed, and other staged ones are dropped.
    /// </summary>
    public static void Settle(FolderLease lease, IEnumerable<Part> journaled)
    {
        HashSet<string> staged = [.. lease.Files(PartFile.StagedPrefix)];
        foreach (
            var file in journaled
                .SelectMany(part => part.Files)
                .Where(file => staged.Contains(lease.PathOf(file.StagedName)))
        )
            Reveal(lease, file);
        foreach (var path in lease.Files(PartFile.StagedPrefix))
            File.Delete(path);
    }
}
