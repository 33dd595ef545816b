using System.Collections.Concurrent;
using System.Diagnostics;

namespace Chemotaxis.SimulationNode;

/// <summary>A compute thread is through with a job.</summary>
internal sealed record JobEnded(Job Job, Exception? Fault);

/// <summary>
/// Dedicated threads that run jobs, and tell their owner what comes of them. On the thread pool they would starve
/// the heartbeats, and the node would be taken for dead.
/// </summary>
internal sealed class ComputePool : IJobHost, IDisposable
{
    private readonly BlockingCollection<Job> queue = [];
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly object gate = new();
    private readonly IActorRef owner;
    private readonly long mostUnstoredBytes;
    private long unstoredBytes;
    private WorkCounters counters;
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

    public void Add(Job job) => queue.Add(job);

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
            owner.Tell(new StoreChunk(job.Order.Job, chunk));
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
        foreach (var job in queue.GetConsumingEnumerable())
        {
            try
            {
                new JobRun(job, this).Run();
                owner.Tell(new JobEnded(job, null));
            }
            // Whatever it is, running out of memory included, the coordinator decides what follows.
            catch (Exception fault)
            {
                owner.Tell(new JobEnded(job, fault));
            }
        }
    }
}
