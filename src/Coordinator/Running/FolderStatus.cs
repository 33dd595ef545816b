namespace Chemotaxis.Coordinator;

/// <summary>How far a folder's campaign is, during a run or after it.</summary>
internal static class FolderStatus
{
    /// <param name="savedCampaign">Reads the folder's own campaign file.</param>
    public static RunStatus Of(ResultsFolder folder, Func<Campaign> savedCampaign, Action<string> warn)
    {
        if (Holder.IsLive(folder))
            return OfLiveRun(folder);
        var written = RunStatus.Read(folder);
        // The paper's folder has a status of its own, and its results are in others within it.
        if (written is not null && Manifest.Find(folder) is null)
            return written.State == RunStatus.Running ? written.AtRest(RunStatus.Stopped) : written;

        var contents = FolderContents.Of(folder);
        contents.Warn(warn);
        if (written is { State: not RunStatus.Running } && contents.Problems.Count == 0)
            return written;

        // The run was killed, its record is lost, or files have changed since.
        var counted = Count(contents, Damage.OrNull(savedCampaign), written);
        return written is null
            ? counted
            : counted with
            {
                Nodes = written.AtRest(RunStatus.Stopped).Nodes,
                Computed = written.Computed,
            };
    }

    private static RunStatus OfLiveRun(ResultsFolder folder)
    {
        var written = RunStatus.Read(folder);
        if (written is not null && IsFrozen(folder))
            return written.AtRest(RunStatus.NotResponding) with { Nodes = [] };
        return written is { State: RunStatus.Running }
            ? written
            : (written ?? RunStatus.Starting).AtRest(RunStatus.Running);
    }

    /// <summary>The status with which a run would begin.</summary>
    private static RunStatus Count(FolderContents contents, Campaign? campaign, RunStatus? written)
    {
        if (campaign is null || !contents.Own.Fits(FolderSetup.ProvenanceOf(campaign)))
            return CountWithoutGoal(contents, written);
        var accumulators = AccumulatorCache.Load(contents.Folder, contents.Parts);
        var published = new CampaignState<int>(campaign, contents.Done, accumulators, checkpoints: [], firstJob: 0);
        if (published.Scheduler.IsFinished && Disk.Exists(contents.Folder.Summary))
            return published.Status(RunStatus.Finished);
        return new CampaignState<int>(campaign, contents.Stored(), accumulators, checkpoints: [], firstJob: 0).Status(
            RunStatus.Stopped
        );
    }

    private static RunStatus CountWithoutGoal(FolderContents contents, RunStatus? written)
    {
        var stored = contents.Stored().Count;
        if (written is not null)
            return written.AtRest(RunStatus.Stopped) with { Done = Math.Min(written.Done, stored) };
        return RunStatus.Starting with
        {
            State = RunStatus.Stopped,
            Points = PointsTable.Read(contents.Folder)?.Count ?? 0,
            Trajectories = stored,
            Done = stored,
            Failed = Summary.ReadIfSound(contents.Folder).Sum(row => row.Failed),
            Fraction = 1,
        };
    }

    /// <summary>
    /// An old file may only mean that two clocks differ, so the heartbeat is then watched for a moment.
    /// </summary>
    private static bool IsFrozen(ResultsFolder folder)
    {
        if (DateTime.UtcNow - File.GetLastWriteTimeUtc(folder.Status) < TimeSpan.FromSeconds(5))
            return false;
        var before = Holder.Of(folder);
        Thread.Sleep(TimeSpan.FromSeconds(1.5));
        return before == Holder.Of(folder);
    }
}
