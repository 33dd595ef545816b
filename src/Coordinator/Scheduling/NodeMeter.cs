namespace Chemotaxis.Coordinator;

/// <summary>A node's recent rates, from its counter readings.</summary>
internal sealed class NodeMeter
{
    private const double WindowSeconds = 10;

    private readonly Queue<(double Time, WorkCounters Reading)> readings = new();
    private RequestWork last = new("", 0, [], default);

    public double TrajectoriesPerSecond { get; private set; }

    /// <summary>Estimated seconds of work done in a second, by all its threads.</summary>
    public double WorkPerSecond { get; private set; }

    /// <summary>The same for one busy thread, over its whole life.</summary>
    public double Speed =>
        last.Counters.BusySeconds > 0.2
            ? Math.Max(1e-3, last.Counters.EstimatedSeconds / last.Counters.BusySeconds)
            : 1;

    /// <summary>How and when the node went, if it is gone.</summary>
    public (string How, double When)? Gone { get; set; }

    /// <summary>The trajectories that it was the first to deliver.</summary>
    public long Finished { get; set; }

    public string Name => last.Node;

    public RequestWork LastReport => last;

    public void Read(RequestWork request, double now)
    {
        last = request;
        Gone = null;
        readings.Enqueue((now, request.Counters));
        while (readings.Count > 2 && now - readings.Peek().Time > WindowSeconds)
            readings.Dequeue();
        var (then, before) = readings.Peek();
        if (now - then < 0.2)
            return;
        TrajectoriesPerSecond = (request.Counters.Trajectories - before.Trajectories) / (now - then);
        WorkPerSecond = (request.Counters.EstimatedSeconds - before.EstimatedSeconds) / (now - then);
    }

    public NodeStatus Status(int jobs) =>
        new(
            Name,
            Gone?.How ?? (jobs > 0 ? "working" : "idle"),
            last.Threads,
            Gone is null ? TrajectoriesPerSecond : 0,
            Finished
        );
}
