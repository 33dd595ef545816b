using System.Collections.Immutable;

namespace Chemotaxis.Results;

/// <summary>Keeps the accumulators between runs. It can always be made again from the tables.</summary>
internal static class AccumulatorCache
{
    /// <summary>The accumulators of these parts. The cache spares reading the rows of all but the newest.</summary>
    public static Accumulators Load(ResultsFolder folder, IEnumerable<Part> parts)
    {
        var files = parts.Select(part => part.TrajectoriesFile).ToDictionary(file => file.Name);
        var cache = Damage.OrNull(() => ReadCache(folder.AccumulatorCache));
        if (cache is null || !cache.Names.All(files.ContainsKey))
            cache = new([], Accumulators.Empty);
        var accumulators = cache.Accumulators;
        foreach (var name in files.Keys.Except(cache.Names))
        {
            var path = files[name].PathIn(folder);
            if (!files[name].IsIntactAt(path))
                throw Damage.NeedsRepair(folder, $"{path} is damaged.");
            accumulators = accumulators.Add(RecordBatches.Read(Tables.Trajectories, path));
        }
        return accumulators;
    }

    /// <summary>The names of the trajectories' files that the cache has counted.</summary>
    public static string[] FilesCounted(ResultsFolder folder) =>
        Damage.OrNull(() => ReadCache(folder.AccumulatorCache))?.Names ?? [];

    /// <param name="parts">Exactly the parts whose rows are counted here.</param>
    public static void Save(FolderLease lease, Accumulators accumulators, IReadOnlyCollection<Part> parts) =>
        lease.Replace(lease.Folder.AccumulatorCache, stream => ChecksummedRecords.Write(stream, fields =>
            {
                fields.Write(parts.Count);
                foreach (var part in parts)
                    fields.Write(part.TrajectoriesFile.Name);
                fields.Write(accumulators.ByPoint.Count);
                foreach (var (pointId, accumulator) in accumulators.ByPoint)
                {
                    fields.Write(pointId);
                    accumulator.Write(fields);
                }
            }));

    private static Cache? ReadCache(string path)
    {
        using var file = Disk.OpenRead(path);
        using var frame = ChecksummedRecords.Read(file);
        return frame is null
            ? null
            : new(
                [.. Enumerable.Range(0, frame.ReadInt32()).Select(_ => frame.ReadString())],
                new(
                    Enumerable
                        .Range(0, frame.ReadInt32())
                        .Select(_ => KeyValuePair.Create(frame.ReadString(), Accumulator.Read(frame)))
                        .ToImmutableDictionary()
                )
            );
    }

    private sealed record Cache(string[] Names, Accumulators Accumulators);
}
