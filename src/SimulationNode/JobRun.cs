namespace Chemotaxis.SimulationNode;

/// <summary>Runs one job tile by tile, in slices short enough to deliver, checkpoint or stop on time.</summary>
internal sealed class JobRun(Job job, IJobHost host)
{
    /// <summary>Rows are passed on in chunks of about this size, however many a trajectory makes.</summary>
    public const int ChunkBytes = 2 << 20;

    private const double SliceSeconds = 0.02,
        LongestHeldSeconds = 0.7;

    private readonly RunJob order = job.Order;
    private readonly RowBuffer rows = new(),
        finishedRows = new();
    private readonly double secondsEach = job.SecondsEach;
    private readonly long steps = TimeGrid.Of(job.Order.Spec.Point).Steps;

    /// <summary>The trajectories that are finished and not yet delivered.</summary>
    private Replicates finished = new(job.Order.Replicates.First, job.Order.Replicates.First);
    private double firstFinishedAt;

    public void Run()
    {
        Simulation? simulation = null;
        while (finished.End < order.Replicates.End && !job.Dropped && !host.IsHandingBack)
        {
            var resume = order.Checkpoint?.Tile.First == finished.End ? order.Checkpoint : null;
            var count = resume?.Tile.Count ?? order.Tiling.Next(order.Replicates.End - finished.End);
            if (simulation?.Count != count)
                simulation = new(order.Spec, count, rows);
            if (!RunTile(simulation, resume))
                break;
        }
        DeliverFinished();
    }

    /// <summary>Returns whether the tile ran to its end.</summary>
    private bool RunTile(Simulation simulation, Checkpoint? resume)
    {
        var savedAt = host.Now;
        var slicedAt = host.Now;
        if (resume is null)
            simulation.Begin(finished.End);
        else
            simulation.Resume(resume);
        var tile = new Batch(order.Spec.Point.Id, new(simulation.First, simulation.First + simulation.Count));
        var slice = (long)Math.Clamp(SliceSeconds / (secondsEach * simulation.Count) * steps, 1, steps);
        // Each chunk carries a checkpoint, which should not outweigh its rows.
        var chunkBytes = Math.Max(ChunkBytes, 4L * simulation.CheckpointBytes);
        var fromStep = simulation.Step;
        var counted = simulation.Step;
        while (true)
        {
            simulation.Advance(slice, chunkBytes);
            var now = host.Now;
            var reached = simulation.Finished ? steps : simulation.Step;
            var advanced = (double)(reached - counted) / steps * simulation.Count;
            host.Record(new(advanced, advanced * secondsEach, now - slicedAt));
            job.SecondsInHand = (finished.Count + (double)reached / steps * simulation.Count) * secondsEach;
            counted = reached;
            slicedAt = now;
            if (job.Dropped)
                return false;
            if (simulation.Finished)
                break;

            var stopping = host.IsHandingBack;
            if (stopping || rows.Bytes >= chunkBytes || now - savedAt >= order.CheckpointEvery)
            {
                DeliverFinished();
                host.Deliver(job, new(tile, fromStep, rows.Take(), simulation.Save()));
                fromStep = simulation.Step;
                savedAt = host.Now;
            }
            if (stopping)
                return false;
            if (now - firstFinishedAt > LongestHeldSeconds)
                DeliverFinished();
        }
        Finish(tile, fromStep);
        return true;
    }

    /// <summary>
    /// Short tiles are gathered into one chunk. One that was delivered in chunks ends with a chunk of its own.
    /// </summary>
    private void Finish(Batch tile, long fromStep)
    {
        if (fromStep > 0)
        {
            host.Deliver(job, new(tile, fromStep, rows.Take()));
            finished = new(tile.Replicates.End, tile.Replicates.End);
            return;
        }
        if (finished.Count == 0)
            firstFinishedAt = host.Now;
        rows.MoveTo(finishedRows);
        finished = finished with { End = tile.Replicates.End };
        if (finishedRows.Bytes >= ChunkBytes || host.Now - firstFinishedAt > LongestHeldSeconds)
            DeliverFinished();
    }

    private void DeliverFinished()
    {
        if (finished.Count > 0 && !job.Dropped)
            host.Deliver(job, new(new(order.Spec.Point.Id, finished), FromStep: 0, finishedRows.Take()));
        finished = finished with { First = finished.End };
    }
}
