using System.Collections.Immutable;

namespace Chemotaxis.Results;

/// <summary>Every point's accumulator. It is immutable, so the summary and the dashboard can read it while rows arrive.</summary>
internal sealed record Accumulators(ImmutableDictionary<string, Accumulator> ByPoint)
{
    public static readonly Accumulators Empty = new(ImmutableDictionary<string, Accumulator>.Empty);

    public Accumulator this[string pointId] => ByPoint.GetValueOrDefault(pointId, Accumulator.Empty);

    public Accumulators Add(string pointId, Rows rows) =>
        rows.Table == Tables.Trajectories
            ? new(ByPoint.SetItem(pointId, ByPoint.TryGetValue(pointId, out var before) ? before + Accumulator.Of(rows) : Accumulator.Of(rows)))
            : this;

    public Accumulators Add(IEnumerable<(string PointId, Rows Rows)> blocks) =>
        blocks.Aggregate(this, (sum, block) => sum.Add(block.PointId, block.Rows));

    /// <summary>The accumulators of these parts. The cache spares reading the rows of all but the newest.</summary>
    public static Accumulators Of(ResultsFolder folder, IEnumerable<Part> parts)
    {
        var files = parts.Select(part => part.TrajectoriesFile).ToDictionary(file => file.Name);
        var cache = Damage.OrNull(() => ReadCache(folder.AccumulatorCache));
        if (cache is null || !cache.Names.All(files.ContainsKey)) cache = new([], Empty);
        var accumulators = cache.Accumulators;
        foreach (var name in files.Keys.Except(cache.Names))
        {
            var path = files[name].PathIn(folder);
            if (!files[name].IsIntactAt(path)) throw Damage.NeedsRepair(folder, $"{path} is damaged.");
            accumulators = accumulators.Add(RecordBatches.Read(Tables.Trajectories, path));
        }
        return accumulators;
    }

    /// <summary>The names of the trajectories' files that the cache has counted.</summary>
    public static string[] FilesCounted(ResultsFolder folder) => Damage.OrNull(() => ReadCache(folder.AccumulatorCache))?.Names ?? [];

    /// <param name="parts">Exactly the parts whose rows are counted here.</param>
    public void SaveCache(FolderLease lease, IReadOnlyCollection<Part> parts) =>
        lease.Replace(lease.Folder.AccumulatorCache, stream => ChecksummedRecords.Write(stream, fields =>
    {
        fields.Write(parts.Count);
        foreach (var part in parts) fields.Write(part.TrajectoriesFile.Name);
        fields.Write(ByPoint.Count);
        foreach (var (pointId, accumulator) in ByPoint)
        {
            fields.Write(pointId);
            accumulator.Write(fields);
        }
    }));

    private static Cache? ReadCache(string path)
    {
        using var file = Disk.OpenRead(path);
        using var frame = ChecksummedRecords.Read(file);
        return frame is null ? null : new(
            [.. Enumerable.Range(0, frame.ReadInt32()).Select(_ => frame.ReadString())],
            new(Enumerable.Range(0, frame.ReadInt32()).Select(_ => KeyValuePair.Create(frame.ReadString(), Accumulator.Read(frame)))
                .ToImmutableDictionary()));
    }

    private sealed record Cache(string[] Names, Accumulators Accumulators);
}
