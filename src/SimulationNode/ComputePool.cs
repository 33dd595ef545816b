using System.Collections.Concurrent;
using System.Diagnostics;

namespace Chemotaxis.SimulationNode;

/// <summary>A compute thread is through with a job.</summary>
internal sealed record JobEnded(Job Job, Exception? Fault);

/// <summary>What the compute threads have made since they last spoke.</summary>
internal sealed record Harvest(List<Message> Chunks, List<JobEnded> Ended);

/// <summary>
/// Dedicated threads that run jobs, and tell their owner what comes of them. On the thread pool they would starve
/// the heartbeats, and the node would be taken for dead.
/// </summary>
internal sealed class ComputePool : IJobHost, IDisposable
{
    /// <summary>
    /// The results of brief jobs wait this long for company. Waking the actors costs more than such a job.
    /// </summary>
    private const double GatherSeconds = 0.02,
        BriefSeconds = 0.001;

    private readonly BlockingCollection<JobGroup> queue = [];

    /// <summary>For each kind, the group that is still waiting and that a new job may join.</summary>
    private readonly Dictionary<LaneKind, JobGroup> open = [];

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly object gate = new();
    private readonly IActorRef owner;
    private readonly long mostUnstoredBytes;
    private long unstoredBytes;
    private WorkCounters counters;
    private Harvest harvest = new([], []);
    private double passedOnAt;
    private volatile bool handingBack;

    public ComputePool(int threads, IActorRef owner)
    {
        this.owner = owner;
        mostUnstoredBytes = (4L + 2 * threads) * JobRun.ChunkBytes;
        for (var k = 0; k < threads; k++)
            new Thread(Work) { IsBackground = true, Name = $"compute-{k}" }.Start();
    }

    public bool IsHandingBack => handingBack;
    public double Now => clock.Elapsed.TotalSeconds;

    public WorkCounters Counters
    {
        get
        {
            lock (gate)
                return counters;
        }
    }

    public bool AllStored
    {
        get
        {
            lock (gate)
                return unstoredBytes <= 0;
        }
    }

    public void Add(IEnumerable<Job> jobs)
    {
        var kinds = jobs.Select(job => (Job: job, Kind: JobGroup.KindOf(job))).ToList();
        lock (gate)
        {
            foreach (var (job, kind) in kinds)
            {
                if (kind is not null && open.TryGetValue(kind, out var waiting) && waiting.TryAdd(job))
                    continue;
                var group = new JobGroup(job, kind);
                if (kind is not null)
                    open[kind] = group;
                queue.Add(group);
            }
        }
    }

    /// <summary>Running jobs checkpoint and end, and waiting ones end without starting.</summary>
    public void HandBack()
    {
        handingBack = true;
        OnStored(0);
    }

    public void OnStored(long bytes)
    {
        lock (gate)
        {
            unstoredBytes -= bytes;
            Monitor.PulseAll(gate);
        }
    }

    public void Deliver(Job job, ResultChunk chunk)
    {
        lock (gate)
        {
            unstoredBytes += chunk.Bytes;
            harvest.Chunks.Add(new StoreChunk(job.Order.Job, chunk));
            if (job.Seconds > BriefSeconds || unstoredBytes > mostUnstoredBytes || Now - passedOnAt > GatherSeconds)
                PassOn();
            while (unstoredBytes > mostUnstoredBytes && !handingBack)
                Monitor.Wait(gate);
        }
    }

    public void Record(WorkCounters progress)
    {
        lock (gate)
        {
            counters = new(
                counters.Trajectories + progress.Trajectories,
                counters.EstimatedSeconds + progress.EstimatedSeconds,
                counters.BusySeconds + progress.BusySeconds
            );
        }
    }

    public void Dispose()
    {
        HandBack();
        queue.CompleteAdding();
    }

    private void Work()
    {
        while (Next() is { } group)
        {
            Close(group);
            if (group.Jobs[0].Seconds > BriefSeconds)
                PassOn();
            var fault = Run(group);
            lock (gate)
                harvest.Ended.AddRange(group.Jobs.Select(job => new JobEnded(job, fault)));
        }
    }

    /// <summary>Null once the pool has closed. Nothing is left waiting while a thread sleeps.</summary>
    private JobGroup? Next()
    {
        if (queue.TryTake(out var group))
            return group;
        PassOn();
        return queue.TryTake(out group, Timeout.Infinite) ? group : null;
    }

    private void Close(JobGroup group)
    {
        lock (gate)
        {
            if (group.Kind is { } kind && open.GetValueOrDefault(kind) == group)
                open.Remove(kind);
        }
    }

    private Exception? Run(JobGroup group)
    {
        try
        {
            using var scratch = ScratchMemory.Open();
            group.Run(this);
            return null;
        }
        // Whatever it is, running out of memory included, the coordinator decides what follows.
        catch (Exception fault)
        {
            return fault;
        }
    }

    private void PassOn()
    {
        lock (gate)
        {
            if (harvest is ([], []))
                return;
            owner.Tell(harvest);
            harvest = new([], []);
            passedOnAt = Now;
        }
    }
}
