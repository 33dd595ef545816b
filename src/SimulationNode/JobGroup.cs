namespace Chemotaxis.SimulationNode;

/// <summary>
/// Jobs that one thread runs together. Mostly that is one. Short jobs with few replicates share the lanes of a vector,
/// which each of them would leave nearly empty.
/// </summary>
internal sealed class JobGroup(Job first, LaneKind? kind)
{
    /// <summary>A shared vector takes no checkpoint and cannot be stopped, so it must be over soon.</summary>
    private const double LongestSharedSeconds = 0.005;

    private int lanesTaken = first.Order.Replicates.Count;

    public List<Job> Jobs { get; } = [first];
    public LaneKind? Kind => kind;

    /// <summary>Null if the job must run alone.</summary>
    public static LaneKind? KindOf(Job job) =>
        job.Order.Checkpoint is null
        && job.Order.Replicates.Count < LaneKind.Lanes
        && job.SecondsEach < LongestSharedSeconds
            ? LaneKind.Of(job.Order.Spec)
            : null;

    public bool TryAdd(Job job)
    {
        if (lanesTaken + job.Order.Replicates.Count > LaneKind.Lanes)
            return false;
        lanesTaken += job.Order.Replicates.Count;
        Jobs.Add(job);
        return true;
    }

    public void Run(IJobHost host)
    {
        if (Jobs is [var only])
            new JobRun(only, host).Run();
        else if (!host.IsHandingBack)
            RunTogether(host);
    }

    private void RunTogether(IJobHost host)
    {
        var began = host.Now;
        List<(Point, int)> trajectories =
        [
            .. from job in Jobs
            from replicate in Enumerable.Range(job.Order.Replicates.First, job.Order.Replicates.Count)
            select (job.Order.Spec.Point, replicate),
        ];
        var buffer = new RowBuffer();
        var simulation = new Simulation(first.Order.Spec, trajectories.Count, buffer, lanes: trajectories);
        simulation.Begin(0);
        simulation.Advance();
        host.Record(new(trajectories.Count, Jobs.Sum(job => job.Seconds), host.Now - began));

        // There is one row for each lane, in their order.
        var rows = buffer.Take().Single();
        var at = 0;
        foreach (var job in Jobs)
        {
            var end = at + job.Order.Replicates.Count * rows.Table.Width;
            if (!job.Dropped)
                host.Deliver(
                    job,
                    new(
                        new(job.Order.Spec.Point.Id, job.Order.Replicates),
                        FromStep: 0,
                        [rows with { Values = rows.Values[at..end] }]
                    )
                );
            at = end;
        }
    }
}
