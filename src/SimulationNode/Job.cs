namespace Chemotaxis.SimulationNode;

/// <summary>A job on this node, as the actor and a compute thread share it.</summary>
internal sealed class Job(RunJob order)
{
    private volatile bool dropped;
    private double secondsInHand;

    public RunJob Order => order;

    /// <summary>The estimated time for one of its trajectories.</summary>
    public double SecondsEach { get; } = Cost.Seconds(order.Spec.Point);

    public double Seconds => SecondsEach * order.Replicates.Count;

    /// <summary>Set by the actor when the job is no longer needed.</summary>
    public bool Dropped
    {
        get => dropped;
        set => dropped = value;
    }

    /// <summary>Set by the thread: the estimated work done on trajectories that it has not delivered yet.</summary>
    public double SecondsInHand
    {
        get => Volatile.Read(ref secondsInHand);
        set => Volatile.Write(ref secondsInHand, value);
    }
}

/// <summary>What a running job needs of its node.</summary>
internal interface IJobHost
{
    bool IsHandingBack { get; }

    /// <summary>Seconds on a clock that never goes back.</summary>
    double Now { get; }

    /// <summary>Passes a chunk on. It blocks while too many bytes are not yet stored.</summary>
    void Deliver(Job job, ResultChunk chunk);

    void Record(WorkCounters progress);
}
