namespace Chemotaxis.Coordinator;

/// <summary>Runs a campaign in a folder that the caller has taken.</summary>
internal delegate Task<RunResult> RunCampaign(Campaign campaign, FolderLease lease);

/// <summary>Several campaigns in turn, each in a folder within one home.</summary>
internal static class CampaignSeries
{
    /// <summary>Returns their counts added up. It ends early if one is stopped.</summary>
    public static async Task<RunResult> RunAsync(
        FolderLease home,
        IReadOnlyList<(ResultsFolder Folder, Campaign Campaign)> series,
        RunCampaign run,
        Action<string> say
    )
    {
        var total = RunStatus.Starting with
        {
            Points = series.Sum(each => each.Campaign.Points.Count),
            Trajectories = series.Sum(each => each.Campaign.Trajectories),
        };
        foreach (var (index, (folder, campaign)) in series.Index())
        {
            say($"[{index + 1}/{series.Count}] {folder.Name}: {Readable.Trajectories(campaign.Trajectories)}");
            FolderSetup.Admit(folder, campaign);
            using var lease = home.TakeWithin(folder);
            var status = (await run(campaign, lease)).Status;
            total = total with
            {
                State = status.State,
                Done = total.Done + status.Done,
                Failed = total.Failed + status.Failed,
                Computed = total.Computed + status.Computed,
                Nodes = status.Nodes,
            };
            if (status.State != RunStatus.Finished)
                break;
        }
        total = total with { Fraction = (double)total.Done / total.Trajectories };
        total.Save(home);
        return new(total, [], Accumulators.Empty);
    }
}
