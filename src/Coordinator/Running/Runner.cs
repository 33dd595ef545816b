namespace Chemotaxis.Coordinator;

/// <summary>Runs campaigns one after the other, on the nodes of this process and on those that join it.</summary>
internal sealed class Runner
{
    /// <summary>A stop that takes longer than this leaves its rows in the spool, for the next run to publish.</summary>
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(3.3);

    private readonly Congestion congestion = new();
    private readonly Workspace home;
    private readonly RunOptions options;
    private readonly Task<(ActorSystem System, IActorRef Roster, Listener? Listener)> starting;
    private volatile RunHandle? current;
    private long nextJob;

    /// <param name="home">The folder that gets the keys and the join file.</param>
    /// <param name="localNode">Makes a node in this process, given its coordinator; null to only coordinate.</param>
    public Runner(Workspace home, RunOptions options, Func<IActorRef, Props>? localNode)
    {
        this.home = home;
this.options = options;
        var bind = options.Listen is { } listen ? Listener.Bind(listen, home, options.Log) : null;
        Listener.Mark(home, finished: false);
        // Beside the journal's start, which takes about as long.
        starting = Task.Run(() =>
        {
            var listener = bind is null ? null : new Listener(home, bind, options);
            var system = listener?.System ?? ActorSystems.Local(options.Log.Verbose);
            var roster = system.ActorOf(Props.Create<RosterActor>());
            listener?.Open(roster, congestion);
            if (localNode is not null) system.ActorOf(localNode(roster));
            return (system, roster, listener);
        });
    }

    /// <summary>The campaign in progress, or the last one.</summary>
    public Snapshot? Latest => current?.Latest;

    /// <summary>Runs until the campaign is done, or until work is saved after <paramref name="stop"/>.</summary>
    public async Task<RunResult> RunAsync(Campaign campaign, Workspace workspace, CancellationToken stop)
    {
        try
        {
            using var folder = await Task.Factory.StartNew(() => FolderSetup.Open(workspace, campaign, options.Postgres, options.Log, stop),
                stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return await CoordinateAsync(campaign, folder, stop);
        }
        catch (Exception fault) when (StorageFaults.Explain(fault, workspace) is { } explained)
        {
            throw explained;
        }
    }

    /// <summary>Sends the nodes home if all campaigns are done. Otherwise they wait for the coordinator's return.</summary>
    public async Task CloseAsync(bool allDone)
    {
        if (allDone) Listener.Mark(home, finished: true);
        await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!starting.IsCompletedSuccessfully) return;
        var (system, _, listener) = starting.Result;
        if (listener is null) _ = system.Terminate();
        else await listener.CloseAsync(allDone);
    }

    private async Task<RunResult> CoordinateAsync(Campaign campaign, OpenFolder folder, CancellationToken stop)
    {
        var (system, roster, _) = await starting;
        var state = new CampaignState<IActorRef>(campaign, folder.Done, folder.Tallies, folder.Checkpoints.Tiles, nextJob);
        var handle = new RunHandle(new(state.Status(RunStatus.Running), folder.Points, state.Tallies));
current = handle;
        using var abandon = new CancellationTokenSource();
        var coordinator = system.ActorOf(
            Props.Create<CoordinatorActor>(new CoordinatorActor.Setup(state, folder, options, congestion, handle, abandon.Token)));
        roster.Tell(new RosterActor.Serve(coordinator));
        using var stopping = stop.Register(() =>
        {
            roster.Tell(new HandBack());
            coordinator.Tell(new CoordinatorActor.Stop());
            abandon.CancelAfter(StopTime);
        });
        try
        {
            while (!handle.Ended.Task.IsCompleted && !abandon.IsCancellationRequested)
            {
                Show(handle.Latest.Status, folder.Workspace);
                await ((Task)handle.Ended.Task.WaitAsync(TimeSpan.FromSeconds(0.5), abandon.Token))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            var summary = abandon.IsCancellationRequested && !handle.Ended.Task.IsCompletedSuccessfully ? [] : await handle.Ended.Task;
            var status = handle.Latest.Status.AtRest(summary.Count == 0 ? RunStatus.Stopped : handle.Latest.Status.State);
            Show(status, folder.Workspace);
            return new(status, summary, handle.Latest.Tallies);
        }
        finally
        {
            await abandon.CancelAsync();
            roster.Tell(new RosterActor.Serve(null));
            nextJob += 1L << 40;
        }
    }

    private void Show(RunStatus status, Workspace workspace)
    {
        status.Save(workspace);
        if (workspace != home) status.Save(home);
    }
}
