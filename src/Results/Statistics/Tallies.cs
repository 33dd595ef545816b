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
        HashSet<string> names = [.. parts.Select(part => part.TrajectoriesFile.Name)];
        var cache = Damage.OrNull(() => ReadCache(folder.TallyCache)) is { } found && names.IsSupersetOf(found.Names)
            ? found
            : new([], Empty);
        var tallies = cache.Tallies;
        foreach (var path in names.Except(cache.Names).Select(name => Path.Combine(folder.Of(Tables.Trajectories), name)))
            tallies = PartFile.MatchesItsName(path)
                ? tallies.Add(RowSheets.Read(Tables.Trajectories, path))
                : throw Damage.NeedsRepair(folder, $"{path} is damaged.");
        return tallies;
    }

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
        using var file = Frames.OpenShared(path);
        using var frame = Frames.Read(file);
        return frame is null ? null : new(
            [.. Enumerable.Range(0, frame.ReadInt32()).Select(_ => frame.ReadString())],
            new(Enumerable.Range(0, frame.ReadInt32()).Select(_ => KeyValuePair.Create(frame.ReadString(), Tally.Read(frame)))
                .ToImmutableDictionary()));
    }

    private sealed record Cache(string[] Names, Tallies Tallies);
}
