namespace Chemotaxis.Coordinator;

/// <summary>Runs a campaign in a folder that the caller has taken.</summary>
/// <param name="onComputed">Called when all is computed, and the nodes are free while the last rows are saved.</param>
internal delegate Task<RunResult> RunCampaign(Campaign campaign, FolderLease lease, Action? onComputed = null);

/// <summary>Several campaigns, each in a folder within one home. A series ends early if one is stopped.</summary>
/// <remarks>The result of a series has the counts of its campaigns added up.</remarks>
internal sealed class CampaignSeries(FolderLease home, int count, RunCampaign run, Action<string> say)
{
    /// <summary>For campaigns that depend on each other: each is asked for when the one before has finished.</summary>
    public async Task<RunResult> InTurnAsync(IEnumerable<(ResultsFolder Folder, Campaign Campaign)> series)
    {
        var total = RunStatus.Starting;
        foreach (var (index, (folder, campaign)) in series.Index())
        {
            total = Add(total, await RunAsync(index, folder, campaign, onComputed: null));
            if (total.State != RunStatus.Finished)
                break;
        }
        return Conclude(total);
    }

    /// <summary>For independent campaigns: each is computed while the one before it saves its last rows.</summary>
    public async Task<RunResult> OverlappingAsync(IReadOnlyList<(ResultsFolder Folder, Campaign Campaign)> series)
    {
        List<Task<RunStatus>> runs = [];
        foreach (var (index, (folder, campaign)) in series.Index())
        {
            var computed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            runs.Add(RunAsync(index, folder, campaign, computed.SetResult));
            await Task.WhenAny(computed.Task, runs[^1]);
            if (runs.Exists(HasFallenShort))
                break;
        }
        var total = (await Task.WhenAll(runs)).Aggregate(RunStatus.Starting, Add);
        return Conclude(
            total with
            {
                Points = series.Sum(each => each.Campaign.Points.Count),
                Trajectories = series.Sum(each => each.Campaign.Trajectories),
            }
        );
    }

    private static bool HasFallenShort(Task<RunStatus> run) =>
        run.IsCompleted && !(run.IsCompletedSuccessfully && run.Result.State == RunStatus.Finished);

    private static RunStatus Add(RunStatus total, RunStatus status) =>
        total with
        {
            State = total.State == RunStatus.Stopped ? RunStatus.Stopped : status.State,
            Points = total.Points + status.Points,
            Trajectories = total.Trajectories + status.Trajectories,
            Done = total.Done + status.Done,
            Failed = total.Failed + status.Failed,
            Computed = total.Computed + status.Computed,
            Nodes = status.Nodes,
        };

    private async Task<RunStatus> RunAsync(int index, ResultsFolder folder, Campaign campaign, Action? onComputed)
    {
        say($"[{index + 1}/{count}] {folder.Name}: {Readable.Trajectories(campaign.Trajectories)}");
        FolderSetup.Admit(folder, campaign);
        using var lease = home.TakeWithin(folder);
        return (await run(campaign, lease, onComputed)).Status;
    }

    private RunResult Conclude(RunStatus total)
    {
        var status = total with { Fraction = (double)total.Done / total.Trajectories };
        status.Save(home);
        return new(status, [], Accumulators.Empty);
    }
}
