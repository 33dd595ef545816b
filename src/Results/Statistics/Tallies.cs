using System.Collections.Immutable;

namespace Chemotaxis.Results;

/// <summary>Every point's tally. It is immutable, so the summary and the dashboard can read it while rows arrive.</summary>
internal sealed record Tallies(ImmutableDictionary<string, Tally> ByPoint)
{
    public static readonly Tallies Empty = new(ImmutableDictionary<string, Tally>.Empty);

    public Tally this[string pointId] => ByPoint.GetValueOrDefault(pointId, Tally.Empty);

    public Tallies Add(string pointId, Rows rows) =>
        rows.Table == Tables.Trajectories
            ? new(ByPoint.SetItem(pointId, ByPoint.TryGetValue(pointId, out var before) ? before + Tally.Of(rows) : Tally.Of(rows)))
            : this;

    public Tallies Add(IEnumerable<(string PointId, Rows Rows)> blocks) =>
        blocks.Aggregate(this, (sum, block) => sum.Add(block.PointId, block.Rows));

    /// <summary>The tallies of these parts. The cache spares reading the rows of all but the newest.</summary>
    public static Tallies Of(ResultsFolder folder, IEnumerable<Part> parts)
    {
        var files = parts.Select(part => part.TrajectoriesFile).ToDictionary(file => file.Name);
        var cache = Damage.OrNull(() => ReadCache(folder.TallyCache));
        if (cache is null || !cache.Names.All(files.ContainsKey)) cache = new([], Empty);
        var tallies = cache.Tallies;
        foreach (var name in files.Keys.Except(cache.Names))
        {
            var path = files[name].PathIn(folder);
            if (!files[name].IsIntactAt(path)) throw Damage.NeedsRepair(folder, $"{path} is damaged.");
            tallies = tallies.Add(RowSheets.Read(Tables.Trajectories, path));
        }
        return tallies;
    }

    /// <summary>The names of the trajectories' files that the cache has counted.</summary>
    public static string[] FilesCounted(ResultsFolder folder) => Damage.OrNull(() => ReadCache(folder.TallyCache))?.Names ?? [];

    /// <param name="parts">Exactly the parts whose rows are counted here.</param>
    public void SaveCache(Workspace workspace, IReadOnlyCollection<Part> parts) =>
        workspace.Replace(workspace.Folder.TallyCache, stream => Frames.Write(stream, fields =>
    {
        fields.Write(parts.Count);
        foreach (var part in parts) fields.Write(part.TrajectoriesFile.Name);
        fields.Write(ByPoint.Count);
        foreach (var (pointId, tally) in ByPoint)
        {
            fields.Write(pointId);
            tally.Write(fields);
        }
    }));

    private static Cache? ReadCache(string path)
    {
        using var file = Disk.OpenRead(path);
        using var frame = Frames.Read(file);
        return frame is null ? null : new(
            [.. Enumerable.Range(0, frame.ReadInt32()).Select(_ => frame.ReadString())],
            new(Enumerable.Range(0, frame.ReadInt32()).Select(_ => KeyValuePair.Create(frame.ReadString(), Tally.Read(frame)))
                .ToImmutableDictionary()));
    }

    private sealed record Cache(string[] Names, Tallies Tallies);
}
