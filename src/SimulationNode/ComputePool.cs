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
    private Odometer odometer;
    private volatile bool handingBack;

    public ComputePool(int threads, IActorRef owner)
    {
        this.owner = owner;
mostUnstoredBytes = (4L + 2 * threads) * JobRun.LegBytes;
        for (var k = 0; k < threads; k++) new Thread(Work) { IsBackground = true, Name = $"compute-{k}" }.Start();
    }

    public bool IsHandingBack => handingBack;
    public double Now => clock.Elapsed.TotalSeconds;

    public Odometer Odometer
    {
        get { lock (gate) return odometer; }
    }

    public bool AllStored
    {
        get { lock (gate) return unstoredBytes <= 0; }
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

    public void Deliver(Job job, Leg leg)
    {
        lock (gate)
        {
            unstoredBytes += leg.Bytes;
            owner.Tell(new StoreLeg(job.Order.Job, leg));
            while (unstoredBytes > mostUnstoredBytes && !handingBack) Monitor.Wait(gate);
        }
    }

    public void Record(Odometer progress)
    {
        lock (gate)
        {
            odometer = new(odometer.Trajectories + progress.Trajectories, odometer.EstimatedSeconds + progress.EstimatedSeconds,
                odometer.BusySeconds + progress.BusySeconds);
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
