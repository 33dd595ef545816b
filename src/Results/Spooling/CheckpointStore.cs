namespace Chemotaxis.Results;

/// <summary>
/// The furthest checkpoint of each tile in flight, and the rows that it has produced so far. They stay out of the
/// tables until the tile is finished. Chunks from any attempt may extend a tile, since all attempts compute the same.
/// </summary>
internal sealed class CheckpointStore
{
    private const string Prefix = "checkpoint-",
        RowsSuffix = ".rows";

    private readonly FolderLease lease;
    private readonly string stamp;
    private readonly Dictionary<Batch, Saved> saved = [];
    private readonly Dictionary<Batch, byte[]> unflushed = [];

    /// <summary>
    /// Drops the checkpoints that are damaged, of other numerics or another stamp, or overtaken by finished work.
    /// </summary>
    public CheckpointStore(FolderLease lease, Provenance provenance, Coverage done)
    {
        this.lease = lease;
        stamp = provenance.Stamp;
        foreach (var path in lease.Files(Prefix))
            if (
                ReadSound(path)?.Saved is { Numerics: NumericsVersion.Current } found
                && found.Stamp == stamp
                && !done.Overlaps(found.Tile)
            )
                saved[found.Tile] = found;
        HashSet<string> kept = [.. saved.Keys.SelectMany(tile => new[] { PathOf(tile), PathOf(tile) + RowsSuffix })];
        foreach (var path in lease.Files(Prefix).Where(path => !kept.Contains(path)))
            File.Delete(path);
        foreach (
            var path in kept.Where(path =>
                lease.WasSeized && path.EndsWith(RowsSuffix, StringComparison.Ordinal) && Disk.Exists(path)
            )
        )
            lease.Detach(path);
    }

    public IReadOnlyCollection<Batch> Tiles => saved.Keys;

    public static IEnumerable<string> Damaged(string? workFolder) =>
        StatesIn(workFolder).Where(path => ReadSound(path) is null);

    public static IEnumerable<string> Stamps(string? workFolder) =>
        StatesIn(workFolder).Select(path => ReadSound(path)?.Saved.Stamp).OfType<string>();

    /// <summary>
    /// Takes a chunk that ends in a checkpoint, if it gets further than the last. It is durable after
    /// <see cref="Flush"/>.
    /// </summary>
    public void Extend(ResultChunk chunk, Checkpoint checkpoint)
    {
        var last = saved.GetValueOrDefault(chunk.Batch)
            ?? new(NumericsVersion.Current, stamp, chunk.Batch, Step: 0, Time: -1, RowsLength: 0);
        if (checkpoint.Step <= last.Step || chunk.FromStep > last.Step)
            return;
        var length = last.RowsLength;
        if (chunk.Rows.Count > 0)
        {
            using var file = new FileStream(
                PathOf(chunk.Batch) + RowsSuffix,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite,
                1 << 16
            )
            {
                Position = length,
            };
            foreach (var rows in After(last, chunk))
                ChecksummedRecords.Write(file, rows);
            length = file.Position;
            Durable.Close(file);
        }
        saved[chunk.Batch] = last with { Step = checkpoint.Step, Time = checkpoint.Time, RowsLength = length };
        unflushed[chunk.Batch] = checkpoint.State;
    }

    public void Flush()
    {
        foreach (var (tile, state) in unflushed)
        {
            var entry = saved[tile];
            if (entry.RowsLength > 0)
            {
                using var rows = new FileStream(
                    PathOf(tile) + RowsSuffix,
                    FileMode.Open,
                    FileAccess.Write,
                    FileShare.ReadWrite
                );
                Durable.Flush(rows);
                Durable.Close(rows);
            }
            lease.Replace(PathOf(tile), stream => ChecksummedRecords.Write(stream, entry.Write, state));
        }
        unflushed.Clear();
    }

    /// <summary>The tile's durable checkpoint, if it has one.</summary>
    public Checkpoint? Load(Batch tile) =>
        saved.ContainsKey(tile) && Read(PathOf(tile)) is { } found
            ? new(tile.Replicates, found.Saved.Step, found.Saved.Time, found.State)
            : null;

    /// <summary>
    /// All the rows of a chunk that ran to the end: those stored for its earlier chunks, and then its own.
    /// </summary>
    public IEnumerable<Rows> Complete(ResultChunk chunk)
    {
        if (chunk.FromStep == 0)
            return chunk.Rows;
        return saved.TryGetValue(chunk.Batch, out var last) && last.Step >= chunk.FromStep
            ? StoredRows(PathOf(chunk.Batch), last.RowsLength).Concat(After(last, chunk))
            : throw new InvalidDataException("A trajectory ended whose beginning was never stored.");
    }

    /// <summary>Forgets the tiles within a batch whose rows are now durable.</summary>
    public void Drop(Batch finished)
    {
        foreach (
            var tile in saved
                .Keys.Where(tile => tile.PointId == finished.PointId && tile.Replicates.Overlaps(finished.Replicates))
                .ToList()
        )
        {
            saved.Remove(tile);
            unflushed.Remove(tile);
            File.Delete(PathOf(tile));
            File.Delete(PathOf(tile) + RowsSuffix);
        }
    }

    private static IEnumerable<string> StatesIn(string? workFolder) =>
        Disk.List(workFolder, Prefix + "*").Where(path => !path.EndsWith(RowsSuffix, StringComparison.Ordinal));

    private static IEnumerable<Rows> After(Saved last, ResultChunk chunk) =>
        chunk.Rows.Select(rows => rows.Table.IsTimeSeries ? rows.Where(row => row[1] > last.Time) : rows);

    private static IEnumerable<Rows> StoredRows(string path, long length)
    {
        if (length == 0)
            yield break;
        using var file = Disk.OpenRead(path + RowsSuffix);
        while (file.Position < length)
            yield return ChecksummedRecords.ReadRows(file);
    }

    private static Loaded? ReadSound(string path) =>
        path.EndsWith(RowsSuffix, StringComparison.Ordinal)
            ? null
            : Damage.OrNull(() =>
                Read(path) is { } found && StoredRows(path, found.Saved.RowsLength).All(rows => rows.Table.IsTimeSeries)
                    ? found
                    : null
            );

    private static Loaded? Read(string path) =>
        Damage.OrNull(() =>
        {
            using var file = Disk.OpenRead(path);
            using var frame = ChecksummedRecords.Read(file);
            return frame is null
                ? null
                : new Loaded(
                    Saved.Read(frame),
                    frame.ReadBytes((int)(frame.BaseStream.Length - frame.BaseStream.Position))
                );
        });

    private string PathOf(Batch tile) =>
        lease.PathOf($"{Prefix}{tile.PointId}-{tile.Replicates.First}-{tile.Replicates.End}");

    private sealed record Loaded(Saved Saved, byte[] State);

    private sealed record Saved(int Numerics, string Stamp, Batch Tile, long Step, double Time, long RowsLength)
    {
        public static Saved Read(BinaryReader fields) =>
            new(
                Numerics: fields.ReadInt32(),
                Stamp: fields.ReadString(),
                Tile: fields.ReadBatch(),
                Step: fields.ReadInt64(),
                Time: fields.ReadDouble(),
                RowsLength: fields.ReadInt64()
            );

        public void Write(BinaryWriter fields)
        {
            fields.Write(Numerics);
            fields.Write(Stamp);
            fields.Write(Tile);
            fields.Write(Step);
            fields.Write(Time);
            fields.Write(RowsLength);
        }
    }
}
