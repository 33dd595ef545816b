using System.Diagnostics;

namespace Chemotaxis.Coordinator;

/// <summary>Runs one campaign. It only routes: the state decides, and its two children store and publish.</summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers
{
    /// <summary>How long a stopping coordinator waits for its nodes' checkpoints.</summary>
    private static readonly TimeSpan HandBackTime = TimeSpan.FromSeconds(2);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly FlowControl flow = new();
    private readonly Setup setup;
    private readonly CampaignState<IActorRef> state;
    private readonly IActorRef store;
    private bool isStopping,
        isClosing;

    public CoordinatorActor(Setup setup)
    {
        this.setup = setup;
        state = setup.State;
        var publisher = Context.ActorOf(
            Props
                .Create<PublisherActor>(setup.Folder, state.Goals, setup.Abandon)
                .WithDispatcher(ActorSystems.OwnThread)
        );
        store = Context.ActorOf(
            Props.Create<StoreActor>(setup.Folder, publisher).WithDispatcher(ActorSystems.OwnThread)
        );
        foreach (var segment in setup.Folder.Unpublished)
            publisher.Tell(
                new PublisherActor.Publish(
                    segment,
                    new(ReferenceEquals(segment, setup.Folder.Unpublished[^1]) ? state.Accumulators : null, Bytes: 0)
                )
            );

        On<RequestWork>(request => state.OnRequest(Sender, request, Now));
        On<StoreChunk>(chunk => Accept([chunk]));
        On<Bundle>(bundle => Accept(bundle.Messages.OfType<StoreChunk>()));
        On<JobFailed>(OnJobFailed);
        On<NodeLeft>(_ => state.OnGone(Sender, "left", Now));
        On<NodeLost>(_ => OnNodeLost());
        On<StoreActor.Flushed>(flushed => flow.OnFlushed(flushed.Bytes));
        On<PublisherActor.Published>(OnPublished);
        On<StorageFailed>(failed => throw failed.Fault);
        On<Tick>(_ =>
        {
            state.Scheduler.Dispatch(Now);
            Show(RunStatus.Running);
        });
        On<Stop>(_ =>
        {
            isStopping = true;
            Timers.StartSingleTimer(nameof(Close), new Close(), HandBackTime);
        });
        On<Close>(_ => BeginClosing());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private double Now => clock.Elapsed.TotalSeconds;

    protected override void PreStart()
    {
        Self.Tell(new Tick());
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.FromSeconds(0.25));
    }

    protected override void PostStop() => SetCongestion(false);

    /// <summary>Once this is closing, the nodes may be working for the next campaign.</summary>
    private void SetCongestion(bool isOn)
    {
        if (!isClosing)
            setup.Congestion.IsOn = isOn;
    }

    private void Accept(IEnumerable<StoreChunk> delivered)
    {
        StoreActor.Store[] useful = [.. delivered.Select(Count).OfType<StoreActor.Store>()];
        if (useful.Length > 0)
            store.Tell(useful);
    }

    /// <summary>Returns what is to be stored of a chunk. One that brings nothing new is answered at once.</summary>
    private StoreActor.Store? Count(StoreChunk delivered)
    {
        var chunk = delivered.Chunk;
        var isFinished = chunk.Checkpoint is null;
        var fresh = isFinished && !isClosing ? state.OnFinished(Sender, delivered.Job, chunk, Now) : [];
        var isUsefulCheckpoint = !isFinished && !isClosing && state.OnCheckpoint(delivered.Job, chunk);
        if (fresh.Count == 0 && !isUsefulCheckpoint)
        {
            Sender.Tell(new ChunksStored(chunk.Bytes));
            return null;
        }
        flow.OnReceived(chunk, fresh.Count > 0, Now);
        return new(Sender, chunk, fresh);
    }

    private void OnJobFailed(JobFailed failed)
    {
        setup.Options.Log.Say($"Node {state.NameOf(Sender)} could not run a job: {failed.Cause}");
        if (state.Scheduler.OnJobFailed(Sender, failed.Job) is not { } batch)
            return;
        throw new RunFailedException(
            $"Replicates from {batch.Replicates.First} of point {batch.PointId} fail on every node: "
                + $"{failed.Cause} Finished work is kept."
        );
    }

    private void OnNodeLost()
    {
        var suspects = state.SuspectsInLossOf(Sender);
        foreach (var (batch, losses) in suspects)
        {
            var point = state.Goals.PointOf(batch.PointId);
            var job = $"replicate {batch.Replicates.First} of point {batch.PointId}, with {point.Cells:N0} cells";
            if (losses >= NodeLosses<IActorRef>.Most)
            {
                throw new RunFailedException(
                    $"{losses} nodes have died on {job}, most likely for lack of memory. "
                        + $"{MemoryAdvice.For(point)} Finished work is kept."
                );
            }
            setup.Options.Log.Say(
                $"Node {state.NameOf(Sender)} may have run out of memory on {job}. {MemoryAdvice.For(point)}"
            );
        }
        state.OnGone(Sender, "unreachable", Now);
    }

    private void OnPublished(PublisherActor.Published published)
    {
        flow.OnPublished(published.Seal.Bytes);
        if (!published.Seal.IsLast)
            return;
        Show(state.Scheduler.IsFinished ? RunStatus.Finished : RunStatus.Stopped);
        setup.Handle.Ended.TrySetResult(published.Summary);
    }

    /// <summary>Carries out whatever the last event has made due.</summary>
    private void Act()
    {
        var wasPaused = state.Scheduler.IsPaused;
        // A stop lifts the back-pressure, or the nodes could not hand back their checkpoints.
        SetCongestion(flow.IsCongested && !isStopping);
        state.Scheduler.IsPaused = isStopping || flow.IsCongested;
        if (wasPaused && !state.Scheduler.IsPaused)
            state.Scheduler.Dispatch(Now);
        foreach (var ofNode in state.Scheduler.TakeOrders().GroupBy(order => order.Node))
            Send(ofNode.Key, ofNode);

        if (state.Scheduler.IsFinished || (isStopping && !state.HasNodes))
            BeginClosing();
        else if (!isClosing && flow.Due(() => state.Accumulators, Now) is { } seal)
            store.Tell(seal);
    }

    private void Send(IActorRef node, IEnumerable<Order<IActorRef>> orders)
    {
        List<Message> jobs = [];
        List<DropJob> drops = [];
        foreach (var (_, id, batch) in orders)
        {
            if (batch is not { } work)
                drops.Add(new(id));
            else if (state.CheckpointFor(work) is { } tile)
                store.Tell(new StoreActor.Resume(node, Job(id, work), tile));
            else
                jobs.Add(Job(id, work));
        }
        foreach (var message in Bundle.Of(jobs).Concat(drops))
            node.Tell(message);
    }

    private void BeginClosing()
    {
        if (!isClosing)
            store.Tell(new StoreActor.Seal(state.Accumulators, Bytes: 0, IsLast: true));
        SetCongestion(false);
        isClosing = true;
        Show(RunStatus.Running);
        if (state.Scheduler.IsFinished)
            setup.Handle.Computed.TrySetResult();
    }

    private RunJob Job(long id, Batch batch)
    {
        var point = state.Goals.PointOf(batch.PointId);
        var spec = new SimulationSpec(point, setup.Folder.OfRun.Seed, setup.Folder.OfRun.Output);
        return new(id, spec, batch.Replicates, Tiling.Of(point), setup.Options.CheckpointEvery);
    }

    private void Show(string status)
    {
        if (!setup.Handle.Ended.Task.IsCompleted)
            setup.Handle.Latest = new(state.Status(status), setup.Folder.Points, state.Accumulators);
    }

    /// <summary>
    /// A fault ends the run. Restarting would lose the schedule, and the same command resumes anyway.
    /// </summary>
    private void On<T>(Action<T> handler) =>
        Receive<T>(message =>
        {
            try
            {
                handler(message);
                Act();
            }
            catch (Exception fault)
            {
                setup.Handle.Ended.TrySetException(fault);
                Context.Stop(Self);
            }
        });

    /// <param name="Abandon">Ends publishing when a stop can wait no longer. The rows stay in the spool.</param>
    public sealed record Setup(
        CampaignState<IActorRef> State,
        OpenFolder Folder,
        RunOptions Options,
        Congestion Congestion,
        RunHandle Handle,
        CancellationToken Abandon
    );

    /// <summary>Take the nodes' last chunks, publish, and end.</summary>
    public sealed record Stop;

    private sealed record Tick;

    private sealed record Close;
}
