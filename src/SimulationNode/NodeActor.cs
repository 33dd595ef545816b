namespace Chemotaxis.SimulationNode;

/// <summary>
/// Asks a coordinator for jobs, and passes on what the compute threads make of them. It stops once it has left.
/// </summary>
internal sealed class NodeActor : ReceiveActor, IWithTimers
{
    private readonly Dictionary<long, Job> jobs = [];
    private readonly IActorRef coordinator;
    private readonly ComputePool pool;

    public NodeActor(IActorRef coordinator, string name, int threads)
    {
        this.coordinator = coordinator;
        pool = new(threads, Self);

        Receive<AskForWork>(_ => Report(name, pool.IsHandingBack ? 0 : threads));
        Receive<RunJob>(order => Start([order]));
        Receive<Bundle>(bundle => Start(bundle.Messages.OfType<RunJob>()));
        Receive<DropJob>(drop => jobs.GetValueOrDefault(drop.Job)?.Dropped = true);
        Receive<Harvest>(harvest => Then(() => PassOn(harvest)));
        Receive<ChunksStored>(stored => Then(() => pool.OnStored(stored.Bytes)));
        Receive<HandBack>(_ =>
            Then(() =>
            {
                // Said at once, so that being killed before the checkpoints are out is not held against the jobs.
                Report(name, threads: 0);
                pool.HandBack();
            })
        );
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(IActorRef coordinator, string name, int threads) =>
        Akka.Actor.Props.Create(() => new NodeActor(coordinator, name, threads));

    protected override void PreStart()
    {
        Self.Tell(new AskForWork());
        Timers.StartPeriodicTimer(nameof(AskForWork), new AskForWork(), TimeSpan.FromSeconds(0.5));
    }

    protected override void PostStop() => pool.Dispose();

    private static string CauseOf(Exception fault, Job job) =>
        fault is OutOfMemoryException
            ? $"It ran out of memory. {MemoryAdvice.For(job.Order.Spec.Point)}"
            : fault.Message;

    private void Start(IEnumerable<RunJob> orders) =>
        pool.Add(orders.Select(order => new Job(order)).Where(job => jobs.TryAdd(job.Order.Job, job)));

    private void PassOn(Harvest harvest)
    {
        foreach (var message in Bundle.Of(harvest.Chunks))
            coordinator.Tell(message);
        foreach (var (job, fault) in harvest.Ended)
        {
            jobs.Remove(job.Order.Job);
            if (fault is not null)
                coordinator.Tell(new JobFailed(job.Order.Job, CauseOf(fault, job)));
        }
    }

    private void Report(string name, int threads)
    {
        List<Held> holding =
        [
            .. jobs.Values.Where(job => !job.Dropped).Select(job => new Held(job.Order.Job, job.SecondsInHand)),
        ];
        coordinator.Tell(new RequestWork(name, threads, holding, pool.Counters, MachineMemory.Now));
    }

    /// <summary>Does something that may be the last thing between this node and leaving.</summary>
    private void Then(Action action)
    {
        action();
        if (!pool.IsHandingBack || jobs.Count > 0 || !pool.AllStored)
            return;
        coordinator.Tell(new NodeLeft());
        Context.Stop(Self);
    }

    private sealed record AskForWork;
}
