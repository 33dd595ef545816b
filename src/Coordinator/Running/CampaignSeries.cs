namespace Chemotaxis.Coordinator;

/// <summary>Runs a campaign in a folder that the caller has taken.</summary>
internal delegate Task<RunResult> RunCampaign(Campaign campaign, FolderLease lease);

/// <summary>Several campaigns in turn, each in a folder within one home.</summary>
internal static class CampaignSeries
{
    /// <summary>Returns their counts added up. It ends early if one is stopped.</summary>
    /// <param name="series">Each campaign is asked for only when the one before it has finished.</param>
    public static async Task<RunResult> RunAsync(
        FolderLease home,
        IEnumerable<(ResultsFolder Folder, Campaign Campaign)> series,
        int count,
        RunCampaign run,
        Action<string> say
    )
    {
        var total = RunStatus.Starting;
        foreach (var (index, (folder, campaign)) in series.Index())
        {
            say($"[{index + 1}/{count}] {folder.Name}: {Readable.Trajectories(campaign.Trajectories)}");
            FolderSetup.Admit(folder, campaign);
            using var lease = home.TakeWithin(folder);
            var status = (await run(campaign, lease)).Status;
            total = total with
            {
                State = status.State,
                Points = total.Points + status.Points,
                Trajectories = total.Trajectories + status.Trajectories,
                Done = total.Done + status.Done,
                Failed = total.Failed + status.Failed,
                Computed = total.Computed + status.Computed,
                Nodes = status.Nodes,
            };
            if (status.State != RunStatus.Finished)
                break;
        }
        if (series is IReadOnlyList<(ResultsFolder, Campaign Campaign)> known)
            total = total with
            {
                Points = known.Sum(each => each.Campaign.Points.Count),
                Trajectories = known.Sum(each => each.Campaign.Trajectories),
            };
        total = total with { Fraction = (double)total.Done / total.Trajectories };
        total.Save(home);
        return new(total, [], Accumulators.Empty);
    }
}
