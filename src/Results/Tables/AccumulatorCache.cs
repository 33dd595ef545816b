using System.Collections.Immutable;

namespace Chemotaxis.Results;

/// <summary>Keeps the accumulators between runs. It can always be made again from the tables.</summary>
internal static class AccumulatorCache
{
    /// <summary>Follows the names of the files. Format 1 had a count there, and fewer sums.</summary>
    private const int Layout = -2;

    /// <summary>The accumulators of these parts. The cache spares reading the rows of all but the newest.</summary>
    public static Accumulators Load(ResultsFolder folder, IEnumerable<Part> parts)
    {
        var files = Counted(parts).ToDictionary(file => file.Name);
        var cache = Damage.OrNull(() => Read(folder));
        var isUsable = cache?.Accumulators is not null && cache.Names.All(files.ContainsKey);
        var accumulators = (isUsable ? cache?.Accumulators : null) ?? Accumulators.Empty;
        foreach (var name in files.Keys.Except(isUsable ? cache?.Names ?? [] : []))
        {
            var path = files[name].PathIn(folder);
            if (!files[name].IsIntactAt(path))
                throw Damage.NeedsRepair(folder, $"{path} is damaged.");
            accumulators = accumulators.Add(RecordBatches.Read(files[name].Table, path));
        }
        return accumulators;
    }

    /// <summary>The names of the trajectories' files that a cache of format 1 has counted.</summary>
    public static string[] FilesCounted(ResultsFolder folder) =>
        Damage.OrNull(() => Read(folder)) is { Accumulators: null } old ? old.Names : [];

    /// <param name="parts">Exactly the parts whose rows are counted here.</param>
    public static void Save(FolderLease lease, Accumulators accumulators, IEnumerable<Part> parts)
    {
        // With so few rows for each point, reading the rows is quicker than reading their sums.
        const int fewestRows = 2;
        var isWorthIt =
            accumulators.ByPoint.Values.Sum(each => each.Count) >= (long)fewestRows * accumulators.ByPoint.Count;
        Write(lease, isWorthIt ? accumulators : Accumulators.Empty, isWorthIt ? parts : []);
    }

    private static void Write(FolderLease lease, Accumulators accumulators, IEnumerable<Part> parts) =>
        lease.Replace(lease.Folder.AccumulatorCache, stream => ChecksummedRecords.Write(stream, fields =>
            {
                List<PartFile> files = [.. Counted(parts)];
                fields.Write(files.Count);
                foreach (var file in files)
                    fields.Write(file.Name);
                fields.Write(Layout);
                fields.Write(accumulators.ByPoint.Count);
                foreach (var (pointId, accumulator) in accumulators.ByPoint)
                {
                    fields.Write(pointId);
                    accumulator.Sums.Write(fields);
                }
            }));

    private static IEnumerable<PartFile> Counted(IEnumerable<Part> parts) =>
        parts.SelectMany(part => part.Files).Where(file => Accumulator.Sources.Contains(file.Table));

    private static Cache? Read(ResultsFolder folder)
    {
        using var file = Disk.OpenRead(folder.AccumulatorCache);
        using var fields = ChecksummedRecords.Read(file);
        if (fields is null)
            return null;
        string[] names = [.. Enumerable.Range(0, fields.ReadInt32()).Select(_ => fields.ReadString())];
        if (fields.ReadInt32() != Layout)
            return new(names, null);
        var byPoint = Enumerable
            .Range(0, fields.ReadInt32())
            .Select(_ => KeyValuePair.Create<string, Accumulator>(fields.ReadString(), ExactSums.Read(fields)));
        return new(names, new(byPoint.ToImmutableDictionary()));
    }

    private sealed record Cache(string[] Names, Accumulators? Accumulators);
}
