namespace Chemotaxis.Model;

/// <summary>
/// Runs a tile of consecutive replicates of one point, in stretches as short as the caller likes. It can be used again.
/// </summary>
internal sealed partial class Simulation
{
    private readonly ParticleData particles;
    private readonly Integrator integrator;
    private readonly Observer? observer;
    private readonly StripSorter? sorter;
    private readonly Placement placement;
    private readonly TimeAverages averages;
    private readonly Recorders recorders;
    private readonly Frame frame;
    private readonly TimeGrid grid,
        recordingGrid;
    private readonly Outcome[] outcomes;
    private readonly RowBuffer rows;
    private readonly IReadOnlyList<(Point Point, int Replicate)>? lanes;
    private int alive;

    /// <param name="recordEvery">A time between recorded samples other than the point's. It changes no average.</param>
    /// <param name="lanes">
    /// A point and replicate for each lane, all of one <see cref="LaneKind"/>, in place of consecutive replicates.
    /// </param>
    public Simulation(
        SimulationSpec spec,
        int count,
        RowBuffer rows,
        Interactions.Factory? forces = null,
        double? recordEvery = null,
        IReadOnlyList<(Point Point, int Replicate)>? lanes = null
    )
    {
        var point = spec.Point;
        var points = new LanePoints(point, lanes?.Select(each => each.Point).ToList());
        this.lanes = lanes;
        this.rows = rows;
        grid = TimeGrid.Of(point);
        recordingGrid = recordEvery is { } time ? grid.Every(time) : grid;
        var compiled = CompiledModel.For(point, spec.Recording.Observables);
        particles = new(point.Cells, count, compiled?.Layout, isRanked: StripSorter.Serves(point));
        sorter = particles.IsRanked ? new(particles) : null;
        var runner = compiled is null ? null : new KernelRunner(compiled, particles, point);
        integrator = runner?.Compiled.Scheme is null
            ? BuiltInIntegrator.For(particles, (forces ?? Interactions.For)(particles, point), points)
            : TypedIntegrator.For(runner, spec);
        observer = runner is null ? null : new(runner);
        placement = new(spec, particles, points);
        averages = new(particles, point.IsMixed);
        frame = new(point, placement.Key, grid, particles, observer);
        recorders = new(spec, count, rows, frame);
        outcomes = new Outcome[count];
    }

    public int First { get; private set; }
    public int Count => outcomes.Length;
    public long Step { get; private set; }
    public bool Finished { get; private set; }

    public void Begin(int first)
    {
        particles.RankByNumber();
        Reset(first);
        integrator.Refresh(Step);
        integrator.Start(first);
        Observe();
    }

    /// <summary>Goes on for at most this many steps, or until the buffer holds this many bytes.</summary>
    public void Advance(long mostSteps = long.MaxValue, long mostBytes = long.MaxValue)
    {
        var last = Step + Math.Min(mostSteps, grid.Steps - Step);
        while (!Finished && Step < last)
        {
            var stop = Math.Min(last, Math.Min(grid.NextStop(Step), recordingGrid.NextStop(Step)));
            MoveTo(stop);
            Observe();
            if (rows.Bytes >= mostBytes)
                return;
        }
    }

    private void MoveTo(long stop)
    {
        while (sorter is not null && StripSorter.NextAfter(Step) <= stop)
        {
            integrator.Advance(Step, StripSorter.NextAfter(Step));
            Step = StripSorter.NextAfter(Step);
            sorter.Sort();
            integrator.Refresh(Step);
        }
        integrator.Advance(Step, stop);
        Step = stop;
    }

    private void Reset(int first)
    {
        First = first;
        Step = 0;
        Finished = false;
        alive = Count;
        Array.Clear(outcomes);
        averages.Clear();
        recorders.Clear();
        for (var trajectory = 0; trajectory < Count; trajectory++)
            placement.Place(trajectory, ReplicateOf(trajectory));
    }

    /// <summary>
    /// Looks only at steps that the point fixes, so that where a stretch happens to end changes nothing.
    /// </summary>
    private void Observe()
    {
        var isSample = grid.IsSample(Step);
        var isLast = Step == grid.Steps;
        var isRecorded = recordingGrid.IsSample(Step);
        if (isSample || isLast || isRecorded)
            integrator.PrepareSample();
        if ((isSample || isLast) && !averages.AllSound())
            RetireFailures();
        if (isSample && Step >= grid.BurnIn)
            averages.AddSample();
        if (isRecorded)
        {
            observer?.Update(grid.Time(Step));
            for (var trajectory = 0; trajectory < Count && recorders.Cover(First + trajectory); trajectory++)
                if (outcomes[trajectory] == Outcome.Ok)
                    recorders.Sample(trajectory, FrameOf(trajectory));
        }
        if (isLast || alive == 0)
            Conclude();
    }

    /// <summary>A failed lane has to run on beside the others. Back at its start, it does so harmlessly.</summary>
    private void RetireFailures()
    {
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            var outcome = averages.Diagnose(trajectory);
            if (outcome == Outcome.Ok)
                continue;
            if (outcomes[trajectory] == Outcome.Ok)
            {
                outcomes[trajectory] = outcome;
                alive--;
            }
            placement.Place(trajectory, ReplicateOf(trajectory));
        }
        integrator.Refresh(Step);
    }

    [MethodImpl(Jit.Hot)]
    private void Conclude()
    {
        double samples = grid.AveragedSamples;
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            if (outcomes[trajectory] != Outcome.Ok)
            {
                Trajectory.Failed(ReplicateOf(trajectory), outcomes[trajectory]).AddTo(rows);
                continue;
            }
            var end = FrameOf(trajectory);
            var (velocity, speed, drift) = averages[trajectory];
            recorders.Conclude(trajectory, end);
            var result = new Trajectory(
                end.Replicate,
                Outcome.Ok,
                velocity / samples,
                speed / samples,
                drift / samples,
                Displacement: end.Centre,
                end.Fragments.Count,
                end.Fragments.Largest
            );
            result.AddTo(rows);
        }
        Finished = true;
    }

    private int ReplicateOf(int trajectory) => lanes?[trajectory].Replicate ?? First + trajectory;

    private Frame FrameOf(int trajectory) =>
        frame.Show(trajectory, ReplicateOf(trajectory), Step, placement.Arrangement(trajectory));
}
