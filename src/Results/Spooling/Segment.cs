namespace Chemotaxis.Results;

/// <summary>Some finished trajectories, and where their rows are in a segment.</summary>
internal sealed record SpoolEntry(Batch Batch, IReadOnlyList<(Table Table, long Offset)> Blocks);

/// <summary>
/// One file of the spool, which holds finished rows from the moment they are durable until they are in Parquet.
/// Each entry is some frames of rows, and then a frame that names their trajectories and so commits them.
/// </summary>
internal sealed record Segment(int Number, string Path, int Numerics, string Stamp, IReadOnlyList<SpoolEntry> Entries)
{
    public const string Prefix = "spool-",
        CommitTag = "commit";

    public static string NameOf(int number) => $"{Prefix}{number:000000}";

    /// <summary>
    /// Reads the segments in a private folder, and counts the damaged places. A cut tail is none: it was never
    /// acknowledged.
    /// </summary>
    public static (List<Segment> Segments, int Damaged) ScanAll(string? workFolder)
    {
        // A reader without the lock may find that a segment has been published, and deleted, since it was listed.
        var scans = PathsIn(workFolder).Select(path => Damage.OrNull(() => Scan(path))).OfType<Scanned>().ToList();
        return (scans.ConvertAll(scan => scan.Segment), scans.Sum(scan => scan.Damaged));
    }

    public static IEnumerable<string> PathsIn(string? workFolder) =>
        Disk.List(workFolder, Prefix + "*").Where(path => NumberIn(path) is not null);

    public static int? NumberIn(string path) =>
        int.TryParse(System.IO.Path.GetFileName(path)[Prefix.Length..], out var number) ? number : null;

    public bool IsForeignTo(Provenance own) => Entries.Count > 0 && own.Stamped(Stamp) is null;

    /// <summary>
    /// This segment without the trajectories that are done already. Those that it keeps are added to them.
    /// </summary>
    public Segment Beyond(Coverage done)
    {
        List<SpoolEntry> kept = [];
        foreach (var entry in Entries)
        {
            kept.AddRange(
                done.Missing(entry.Batch).Select(run => entry with { Batch = entry.Batch with { Replicates = run } })
            );
            done.Add(entry.Batch);
        }
        return this with { Entries = kept };
    }

    /// <summary>One table's rows, by point and then by replicate.</summary>
    public IEnumerable<(string PointId, Rows Rows)> Read(Table table)
    {
        // The reads jump about, so a large buffer would be filled anew for each small block.
        using var file = Disk.OpenRead(Path, bufferBytes: 512);
        foreach (
            var (batch, blocks) in Entries
                .OrderBy(entry => entry.Batch.PointId, StringComparer.Ordinal)
                .ThenBy(entry => entry.Batch.Replicates.First)
        )
        {
            foreach (var block in blocks.Where(block => block.Table == table))
            {
                file.Position = block.Offset;
                yield return (batch.PointId, ChecksummedRecords.ReadRows(file).Of(batch.Replicates));
            }
        }
    }

    private static Scanned Scan(string path)
    {
        using var file = Disk.OpenRead(path);
        List<SpoolEntry> entries = [];
        List<(Table, long)> blocks = [];
        var numerics = NumericsVersion.Current;
        var stamp = "";
        var damaged = 0;
        for (long offset = 0, length = file.Length; offset < length; offset = file.Position)
        {
            using var frame = ChecksummedRecords.Read(file);
            if (frame is null)
            {
                blocks = [];
                if (!ChecksummedRecords.SeekAfter(file, offset))
                    break;
                damaged++;
            }
            else if (frame.ReadString() is not CommitTag and var table)
            {
                blocks.Add((Tables.Named(table), offset));
            }
            else
            {
                numerics = frame.ReadInt32();
                stamp = frame.ReadString();
                var batch = frame.ReadBatch();
                var count = frame.ReadInt32();
                if (count == blocks.Count)
                    entries.Add(new(batch, blocks));
                blocks = [];
            }
        }
        return new(new(NumberIn(path) ?? 0, path, numerics, stamp, entries), damaged);
    }

    private sealed record Scanned(Segment Segment, int Damaged);
}
