namespace Chemotaxis.Coordinator;

/// <summary>
/// Runs campaigns on the nodes of this process and on those that join it. The next may begin once one is computed.
/// </summary>
internal sealed class Runner
{
    /// <summary>A stop that takes longer than this leaves its rows in the spool, for the next run to publish.</summary>
    private static readonly TimeSpan StopTime = TimeSpan.FromSeconds(3.3);

    private readonly Congestion congestion = new();
    private readonly FolderLease home;
    private readonly RunOptions options;
    private readonly Task<(ActorSystem System, IActorRef Router, Listener? Listener)> starting;
    private volatile RunHandle? current;
    private long nextJob;

    /// <param name="home">The folder that gets the keys and the join file.</param>
    /// <param name="localNode">Makes a node in this process, given its coordinator; null to only coordinate.</param>
    public Runner(FolderLease home, RunOptions options, Func<IActorRef, Props>? localNode)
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
            var router = system.ActorOf(Props.Create<NodeRouterActor>());
            listener?.Open(router, congestion);
            if (localNode is not null)
                system.ActorOf(localNode(router));
            return (system, router, listener);
        });
    }

    /// <summary>The campaign in progress, or the last one.</summary>
    public Snapshot? Latest => current?.Latest;

    /// <summary>Runs until the campaign is done, or until work is saved after <paramref name="stop"/>.</summary>
    public async Task<RunResult> RunAsync(
        Campaign campaign,
        FolderLease lease,
        CancellationToken stop,
        Action? onComputed = null
    )
    {
        try
        {
            using var folder = await OpenAsync(campaign, lease, options.Postgres, stop);
            var computed = 0L;
            foreach (var backfill in Backfill.For(folder, campaign))
            {
                var filled = await FillAsync(backfill, lease, stop);
                computed += filled.Status.Computed;
                if (filled.Status.State != RunStatus.Finished)
                    return filled;
            }
            Backfill.Clear(lease);
            var result = await CoordinateAsync(campaign, folder, isLast: true, onComputed, stop);
            if (result.Status.State == RunStatus.Finished)
                Sensitivity.Save(lease, result.Summary, campaign.Designed, folder.Provenance);
            return result with { Status = result.Status with { Computed = result.Status.Computed + computed } };
        }
        catch (Exception fault) when (StorageFaults.Explain(fault, lease) is { } explained)
        {
            throw explained;
        }
    }

    /// <summary>
    /// Sends the nodes home if all campaigns are done. Otherwise they wait for the coordinator's return.
    /// </summary>
    public async Task CloseAsync(bool allDone)
    {
        if (allDone)
            Listener.Mark(home, finished: true);
        await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!starting.IsCompletedSuccessfully)
            return;
        var (system, _, listener) = starting.Result;
        if (listener is null)
            _ = system.Terminate();
        else
            await listener.CloseAsync(allDone);
    }

    private Task<OpenFolder> OpenAsync(
        Campaign campaign,
        FolderLease lease,
        PostgresStore? postgres,
        CancellationToken stop
    ) =>
        Task.Factory.StartNew(
            () => FolderSetup.Open(lease, campaign, postgres, options.Log, stop),
            stop,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private async Task<RunResult> FillAsync(Backfill backfill, FolderLease outer, CancellationToken stop)
    {
        options.Log.Say($"Computing {Readable.Trajectories(backfill.Trajectories)} again, for the output that is new.");
        using var lease = outer.TakeWithin(backfill.Folder);
        using var folder = await OpenAsync(backfill.Campaign, lease, postgres: null, stop);
        foreach (var batch in backfill.Spared.Batches)
            folder.Done.Add(batch);
        var result = await CoordinateAsync(backfill.Campaign, folder, isLast: false, onComputed: null, stop);
        if (result.Status.State == RunStatus.Finished)
            backfill.TakeOver(options.Log, stop);
        return result;
    }

    /// <param name="isLast">
    /// False if more work follows, so that the end of this must not pass for the end of all.
    /// </param>
    private async Task<RunResult> CoordinateAsync(
        Campaign campaign,
        OpenFolder folder,
        bool isLast,
        Action? onComputed,
        CancellationToken stop
    )
    {
        var (system, router, _) = await starting;
        var state = new CampaignState<IActorRef>(
            campaign,
            folder.Done,
            folder.Accumulators,
            folder.Checkpoints.Tiles,
            nextJob
        );
        // A late result of one campaign must not pass for a job of the next.
        nextJob += 1L << 40;
        var handle = new RunHandle(new(state.Status(RunStatus.Running), folder.Points, state.Accumulators));
        current = handle;
        using var abandon = new CancellationTokenSource();
        var coordinator = system.ActorOf(
            Props.Create<CoordinatorActor>(
                new CoordinatorActor.Setup(state, folder, options, congestion, handle, abandon.Token)
            )
        );
        router.Tell(new NodeRouterActor.Serve(coordinator));
        using var stopping = stop.Register(() =>
        {
            router.Tell(new HandBack());
            coordinator.Tell(new CoordinatorActor.Stop());
            abandon.CancelAfter(StopTime);
        });
        try
        {
            await ShowUntilAsync(Task.WhenAny(handle.Computed.Task, handle.Ended.Task), isAtHome: true);
            // From here on, the home's status is that of the next campaign, or of the whole series.
            var isAtHome = onComputed is null || !handle.Computed.Task.IsCompleted;
            if (!isAtHome)
                onComputed?.Invoke();
            await ShowUntilAsync(handle.Ended.Task, isAtHome);
            var summary =
                abandon.IsCancellationRequested && !handle.Ended.Task.IsCompletedSuccessfully
                    ? []
                    : await handle.Ended.Task;
            var status = handle.Latest.Status.AtRest(
                summary.Count == 0 ? RunStatus.Stopped : handle.Latest.Status.State
            );
            Show(status, isAtHome);
            return new(status, summary, handle.Latest.Accumulators);
        }
        finally
        {
            await abandon.CancelAsync();
            router.Tell(new NodeRouterActor.Dismiss(coordinator));
        }

        async Task ShowUntilAsync(Task end, bool isAtHome)
        {
            while (!end.IsCompleted && !abandon.IsCancellationRequested)
            {
                Show(handle.Latest.Status, isAtHome);
                await end.WaitAsync(TimeSpan.FromSeconds(0.5), abandon.Token)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        void Show(RunStatus status, bool isAtHome)
        {
            if (!isLast && status.State == RunStatus.Finished)
                return;
            status.Save(folder.Lease);
            if (isAtHome && folder.Lease != home)
                status.Save(home);
        }
    }
}
