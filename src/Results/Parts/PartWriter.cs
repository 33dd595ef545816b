namespace Chemotaxis.Results;

/// <summary>
/// Turns a segment into a part in three steps: stage its files, let the caller journal it, reveal the files.
/// A crash before the journal leaves the segment to be staged again; one after it leaves only renames to finish.
/// </summary>
internal static class PartWriter
{
    public static Part Stage(
        FolderLease lease,
        Segment segment,
        Provenance provenance,
        CancellationToken cancel = default
    )
    {
        HashSet<Table> present = [.. segment.Entries.SelectMany(entry => entry.Blocks).Select(block => block.Table)];
        List<Table> tables = [.. Tables.All.Where(present.Contains)];
        List<Batch> batches = [.. new Coverage(segment.Entries.Select(entry => entry.Batch)).Batches];
        (string, string)[] metadata = [(Part.TablesKey, string.Join(',', tables)), (Part.IdKey, Part.IdOf(batches))];
        provenance = provenance with { Numerics = segment.Numerics };

        PartFile StageFile(Table table)
        {
            var temporary = lease.NewTemporary();
            try
            {
                var batches = RecordBatches.FromRows(table, segment.Read(table), cancel);
                Durable.Write(temporary, stream => ParquetFile.Write(stream, batches, provenance, metadata));
                // The segment is deleted on the strength of this file, so it must be seen to open.
                if (Provenance.Of(temporary) is null)
                    throw new IOException($"A file was cut short as it was written : '{temporary}'");
                var file = new PartFile(
                    table,
                    PartFile.NameFor(segment.Number, temporary),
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
        return new(segment.Number, tables.ConvertAll(StageFile), batches);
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
