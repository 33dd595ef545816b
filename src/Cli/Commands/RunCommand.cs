using Chemotaxis.Campaigns;
using Chemotaxis.Coordinator;

namespace Chemotaxis.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Run a campaign, or resume or extend it") { Options.Campaign };
        foreach (var option in RunSession.AllOptions) command.Add(option);
        command.SetAction(RunAsync);
        return command.WithExample("chemotaxis run campaign.toml --out results",
            "chemotaxis run campaign.toml --out results --listen 0.0.0.0:7700");
    }

    private static Task<int> RunAsync(ParseResult parsed)
    {
        var session = new RunSession(parsed);
        var campaign = CampaignFiles.Load(parsed.GetRequiredValue(Options.Campaign));
        FolderSetup.Admit(session.Folder, campaign);
        return session.RunAsync(
            (workspace, run) =>
            {
                Screen.Log($"{Readable.Count(campaign.Points.Count, "point")} and {Readable.Trajectories(campaign.Trajectories)}, into {session.Folder.Root}.");
                if (Forecast.Of(campaign.Points, campaign.Recording, new()).Hint is { } hint) Screen.Log(hint);
                return run(campaign, workspace);
            },
            (workspace, result) =>
            {
                if (!parsed.GetValue(Options.Json)) SummaryView.Print(result.Summary);
                SummaryView.Warn(result);
                Screen.Log($"Done: {Readable.Trajectories(result.Status.Done)}, {result.Status.Computed:N0} of them computed now. The tables are in {session.Folder.Root}.");
                Screen.Log(Report(session.Folder, result));
                if (parsed.GetValue(Options.Json)) Console.WriteLine(result.Status.ToJson());
                return result.Status.Failed > 0 ? ExitCode.FailedTrajectories : ExitCode.Done;
            });
    }

    /// <summary>The results are safe by now, so a page that cannot be drawn is no reason to fail.</summary>
    private static string Report(ResultsFolder folder, RunResult result)
    {
        try
        {
            return $"Report: {ReportCommand.Write(folder, inLabUnits: false, result.Summary)}";
        }
        catch (Exception fault)
        {
            return $"The report could not be written: {fault.GetBaseException().Message}";
        }
    }
}
