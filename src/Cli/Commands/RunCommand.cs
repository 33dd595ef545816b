using Chemotaxis.Campaigns;
using Chemotaxis.Coordinator;
using Chemotaxis.Protocol;
using Chemotaxis.Report;
using Chemotaxis.SimulationNode;

namespace Chemotaxis.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Run a campaign, or resume or extend it") { Options.Campaign };
        foreach (var option in RunSession.AllOptions)
            command.Add(option);
        command.SetAction(RunAsync);
        return command.WithExample(
            "chemotaxis run campaign.toml --out results",
            "chemotaxis run campaign.toml --out results --listen 0.0.0.0:7700"
        );
    }

    /// <summary>
    /// A system that runs out of memory ends the process without a word, so the remedy has to come first.
    /// </summary>
    public static void WarnIfShortOf(double bytes)
    {
        if (bytes <= MachineMemory.Limit)
            return;
        Screen.Log(
            $"warning: This needs about {Readable.Bytes(bytes)} of memory, "
                + $"and has {Readable.Bytes(MachineMemory.Limit)}. "
                + MemoryAdvice.Remedy
        );
    }

    private static Task<int> RunAsync(ParseResult parsed)
    {
        var session = new RunSession(parsed);
        var campaign = CampaignFiles.Load(parsed.GetRequiredValue(Options.Campaign));
        FolderSetup.Admit(session.Folder, campaign);
        return session.RunAsync(
            (lease, run) =>
            {
                Announce(campaign, session.Folder);
                WarnIfShortOf(MemoryForecast.Of(campaign.Points, session.Threads).OfLocalRun);
                return run(campaign, lease);
            },
            (_, result) => Conclude(result, session.Folder, parsed.GetValue(Options.Json))
        );
    }

    private static void Announce(Campaign campaign, ResultsFolder folder)
    {
        var points = Readable.Count(campaign.Points.Count, "point");
        var trajectories = Readable.Trajectories(campaign.Trajectories);
        Screen.Log($"{points} and {trajectories}, into {folder.Root}.");
        if (Forecast.HintFor(campaign.Points, campaign.Recording) is { } hint)
            Screen.Log(hint);
    }

    private static int Conclude(RunResult result, ResultsFolder folder, bool asJson)
    {
        var status = result.Status;
        var shown = ShownRows.Of(result.Summary, all: false);
        var headlines = new Headlines(shown.Rows);
        if (!asJson)
            SummaryView.Print(shown.Rows, headlines);
        SummaryView.Warn(shown, headlines, result.Accumulators);
        Screen.Log(
            $"Done: {Readable.Trajectories(status.Done)}, {status.Computed:N0} of them computed now. "
                + $"The tables are in {folder.Root}."
        );
        ReportCommand.TryWrite(folder, () => shown);
        if (asJson)
            Console.WriteLine(status.ToJson());
        return status.Failed > 0 ? ExitCode.FailedTrajectories : ExitCode.Done;
    }
}
