namespace Chemotaxis.Coordinator;

/// <summary>
/// How many replicates each point of a campaign wants now. Under <c>[precision]</c> that grows as its rows come in.
/// </summary>
internal sealed class Goals
{
    private readonly Dictionary<string, Goal> goals;
    private readonly Precision? precision;
    private readonly Coverage done;

    /// <summary>
    /// Nothing is journaled: the sample size that a point has reached follows from the replicates that it has.
    /// </summary>
    public Goals(Campaign campaign, Coverage done, Accumulators accumulators)
    {
        precision = campaign.Precision;
        this.done = done;
        goals = campaign.Points.ToDictionary(planned => planned.Point.Id, planned => new Goal(planned));
        foreach (var (id, goal) in goals)
        {
            Want(goal, precision?.SampleSize(goal.Planned.Replicates, done[id].End) ?? goal.Planned.Replicates);
            Raise(id, accumulators[id]);
        }
    }

    public long Trajectories { get; private set; }

    /// <summary>The estimated work for all of them, on one core.</summary>
    public double Seconds { get; private set; }

    public Point PointOf(string id) => goals[id].Planned.Point;

    public double SecondsEach(string id) => goals[id].SecondsEach;

    public bool Includes(Batch batch) =>
        goals.TryGetValue(batch.PointId, out var goal) && batch.Replicates.End <= goal.Wanted;

    /// <summary>What is wanted and not in the set, the longest trajectories first.</summary>
    public IEnumerable<Batch> Missing(Coverage taken) =>
        goals
            .OrderByDescending(goal => goal.Value.SecondsEach)
            .SelectMany(goal =>
                taken.Missing(new(goal.Key, new(0, goal.Value.Wanted))).Select(run => new Batch(goal.Key, run))
            );

    /// <summary>
    /// Whether a point meets the campaign's precision; null if there is none, or the point is not in this campaign.
    /// </summary>
    public bool? IsMet(string id, Accumulator accumulator) =>
        goals.ContainsKey(id) ? precision?.IsMet(accumulator.Sound, statistic => accumulator[statistic]) : null;

    /// <summary>
    /// If the point's sample is complete and falls short, moves to the next and returns what that adds.
    /// </summary>
    public List<Batch> Raise(string id, Accumulator accumulator)
    {
        var goal = goals[id];
        while (
            precision is not null
            && goal.Wanted < precision.MostReplicates
            && done.Contains(new(id, new(0, goal.Wanted)))
            && IsMet(id, accumulator) == false
            && precision.CanImprove(statistic => accumulator[statistic])
        )
        {
            var before = goal.Wanted;
            Want(goal, precision.SampleSize(goal.Planned.Replicates, before + 1L));
            if (done.Missing(new(id, new(before, goal.Wanted))) is { Count: > 0 } added)
                return added.ConvertAll(run => new Batch(id, run));
        }
        return [];
    }

    private void Want(Goal goal, int replicates)
    {
        var more = replicates - goal.Wanted;
        goal.Wanted = replicates;
        Trajectories = Trajectories + more;
        Seconds = Seconds + more * goal.SecondsEach;
    }

    private sealed class Goal(PlannedPoint planned)
    {
        public PlannedPoint Planned { get; } = planned;
        public double SecondsEach { get; } = Cost.Seconds(planned.Point);
        public int Wanted { get; set; }
    }
}
