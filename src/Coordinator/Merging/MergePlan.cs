namespace Chemotaxis.Coordinator;

/// <summary>Some trajectories that a merge takes from one source.</summary>
/// <param name="Step">Null to take all their rows. Otherwise an earlier source has them, with less output.</param>
internal sealed record Take(Replicates Replicates, OutputStep? Step);

/// <summary>Decides which rows each source gives, so that the union has every row once.</summary>
internal sealed class MergePlan
{
    private readonly Dictionary<(int Source, string PointId), List<Take>> takes = [];

    /// <param name="keeps">Whether a point, by its id, is wanted.</param>
    public MergePlan(IReadOnlyList<FolderContents> sources, Func<string, bool> keeps)
    {
        // A source that has everything comes first, so that the others have nothing to add to it.
        var widestFirst = sources
            .Index()
            .OrderByDescending(each => each.Item.Own.Output.Observables.Count)
            .ThenByDescending(each => each.Item.Own.Output.Analyses.Count);
        foreach (var (index, source) in widestFirst)
        {
            var offered = source.Stored().Batches.Where(batch => keeps(batch.PointId)).SelectMany(source.Outputs.Split);
            foreach (var (batch, output) in offered)
                Offer(index, source, batch, output ?? source.Own.Output);
        }
    }

    /// <summary>The output that each trajectory has in the union.</summary>
    public StoredOutputs Outputs { get; } = new();

    public IReadOnlyList<Take> TakenFrom(int source, string pointId) =>
        takes.GetValueOrDefault((source, pointId)) ?? [];

    private void Offer(int index, FolderContents source, Batch offered, Recording output)
    {
        foreach (var (batch, before) in Outputs.Split(offered))
        {
            if (before?.Covers(output) == true)
                continue;
            if (before is not null && !OutputStep.AddUp(before, output))
                throw new BadInputException(
                    $"{source.Folder.Root} shares trajectories with an earlier folder, and the two together lack "
                        + "observables_in_time for some observable. Run one of them with all the observables first."
                );
            var after = before?.Union(output) ?? output;
            Outputs.Set(batch, after);
            takes.TryAdd((index, batch.PointId), []);
            takes[(index, batch.PointId)].Add(new(batch.Replicates, before is null ? null : new(before, after)));
        }
    }
}
