namespace Chemotaxis.Model;

/// <summary>Runs a tile of consecutive replicates of one point, in stretches as short as the caller likes. It can be used again.</summary>
internal sealed partial class Simulation
{
    private readonly Swarm swarm;
    private readonly Integrator integrator;
    private readonly Placement placement;
    private readonly TimeAverages averages;
    private readonly Recorders recorders;
    private readonly Frame frame;
    private readonly TimeGrid grid, recordingGrid;
    private readonly Outcome[] outcomes;
    private readonly RowBuffer rows;
    private int alive;

    /// <param name="recordEvery">A time between recorded samples other than the point's. It changes no average.</param>
    public Simulation(Experiment experiment, int count, RowBuffer rows, Interactions.Factory? forces = null, double? recordEvery = null)
    {
        var point = experiment.Point;
        this.rows = rows;
        grid = TimeGrid.Of(point);
        recordingGrid = recordEvery is { } time ? grid.Every(time) : grid;
        swarm = new(point.Cells, count);
        integrator = Integrator.For(swarm, (forces ?? Interactions.For)(swarm, point), point);
        (placement, averages, recorders) = (new(experiment, swarm), new(swarm), new(experiment, count, rows));
        (frame, outcomes) = (new(point, grid), new Outcome[count]);
    }

    public int First { get; private set; }
    public int Count => outcomes.Length;
    public long Step { get; private set; }
    public bool Finished { get; private set; }

    public void Begin(int first)
    {
        Reset(first);
        integrator.Refresh();
        integrator.StartPolarities();
        Observe();
    }

    /// <summary>Goes on for at most this many steps, or until the buffer holds this many bytes.</summary>
    public void Advance(long mostSteps = long.MaxValue, long mostBytes = long.MaxValue)
    {
        var last = Step + Math.Min(mostSteps, grid.Steps - Step);
        while (!Finished && Step < last)
        {
            var stop = Math.Min(last, Math.Min(grid.NextStop(Step), recordingGrid.NextStop(Step)));
            integrator.Advance(Step, stop);
            Step = stop;
            Observe();
            if (rows.Bytes >= mostBytes) return;
        }
    }

    private void Reset(int first)
    {
        (First, Step, Finished, alive) = (first, 0, false, Count);
        Array.Clear(outcomes);
        averages.Clear();
        recorders.Clear();
        for (var trajectory = 0; trajectory < Count; trajectory++) placement.Place(trajectory, first + trajectory);
    }

    /// <summary>Looks only at steps that the point fixes, so that where a stretch happens to end changes nothing.</summary>
    private void Observe()
    {
        var (isSample, isLast) = (grid.IsSample(Step), Step == grid.Steps);
        if ((isSample || isLast) && !averages.AllSound()) RetireFailures();
        if (isSample && Step >= grid.BurnIn) averages.AddSample();
        if (recordingGrid.IsSample(Step))
        {
            for (var trajectory = 0; trajectory < Count && recorders.Cover(First + trajectory); trajectory++)
                if (outcomes[trajectory] == Outcome.Ok) recorders.Sample(trajectory, FrameOf(trajectory));
        }
        if (isLast || alive == 0) Conclude();
    }

    /// <summary>A failed lane has to run on beside the others. Back at its start, it does so harmlessly.</summary>
    private void RetireFailures()
    {
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            var outcome = averages.Diagnose(trajectory);
            if (outcome == Outcome.Ok) continue;
            if (outcomes[trajectory] == Outcome.Ok) (outcomes[trajectory], alive) = (outcome, alive - 1);
            placement.Place(trajectory, First + trajectory);
        }
        integrator.Refresh();
    }

    [MethodImpl(Jit.Hot)]
    private void Conclude()
    {
        const double none = double.NaN;
        double samples = grid.AveragedSamples;
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            if (outcomes[trajectory] != Outcome.Ok)
            {
                rows.Add(Tables.Trajectories, First + trajectory, (int)outcomes[trajectory],
                    none, none, none, none, none, none, none, none, none);
                continue;
            }
            var (end, (velocity, speed, drift)) = (FrameOf(trajectory), averages[trajectory]);
            var centre = end.Centre;
            recorders.Conclude(trajectory, end);
            rows.Add(Tables.Trajectories, end.Replicate, (int)Outcome.Ok, velocity.X / samples, velocity.Y / samples, speed / samples,
                drift.X / samples, drift.Y / samples, centre.X, centre.Y, end.Fragments.Count, end.Fragments.Largest);
        }
        Finished = true;
    }

    private Frame FrameOf(int trajectory) => frame.Show(swarm, trajectory, First + trajectory, Step, placement.Arrangement(trajectory));
}
