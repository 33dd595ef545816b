namespace Chemotaxis.Results;

/// <summary>Appends finished rows to the open segment. They are durable after <see cref="Flush"/>.</summary>
internal sealed class Spool(FolderLease lease, int nextNumber, Provenance provenance) : IDisposable
{
    private readonly string stamp = provenance.Stamp;
    private FileStream? file;
    private List<SpoolEntry> entries = [];
    private bool unflushed;

    public long Bytes => file?.Position ?? 0;

    public void Append(Batch batch, IEnumerable<Rows> rows)
    {
        if (file is null)
        {
            file = new(
                lease.PathOf(Segment.NameOf(nextNumber)),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16
            );
            Durable.SyncFolderOf(file.Name);
        }
        List<(Table, long)> blocks = [];
        foreach (var block in rows.Where(block => block.Count > 0))
        {
            blocks.Add((block.Table, file.Position));
            ChecksummedRecords.Write(file, block);
        }
        ChecksummedRecords.Write(file, fields =>
        {
            fields.Write(Segment.CommitTag);
            fields.Write(provenance.Numerics);
            fields.Write(stamp);
            fields.Write(batch);
            fields.Write(blocks.Count);
        });
        entries.Add(new(batch, blocks.ToArray()));
        unflushed = true;
    }

    public void Flush()
    {
        if (unflushed && file is not null)
            Durable.Flush(file);
        unflushed = false;
    }

    /// <summary>Closes the open segment, if there is one. Later rows start the next.</summary>
    public Segment? Seal()
    {
        if (file is null)
            return null;
        Flush();
        var segment = new Segment(nextNumber++, file.Name, provenance.Numerics, stamp, entries);
        Durable.Close(file);
        file = null;
        entries = [];
        return segment;
    }

    public void Dispose()
    {
        try
        {
            file?.Dispose();
        }
        catch (IOException)
        {
            // Rows that were never flushed were never acknowledged.
        }
    }
}
