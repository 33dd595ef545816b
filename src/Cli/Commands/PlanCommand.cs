using System.Text.Json.Nodes;
using Chemotaxis.Campaigns;
using Chemotaxis.Coordinator;
using Chemotaxis.SimulationNode;

namespace Chemotaxis.Cli;

internal static class PlanCommand
{
    private const int MostModelsShown = 8;

    private static readonly Option<string> Out = Options.Text(
        "--out",
        "DIR",
        "A results folder, to leave out what is done there already"
    );
    private static readonly Option<double?> Threads = Options.Threads(1, "Threads to estimate the time for");

    public static Command Create()
    {
        var command = new Command("plan", "Check a campaign, and estimate its time and disk; writes nothing")
        {
            Options.Campaign,
            Out,
            Threads,
            Options.Json,
        };
        command.SetAction(Print);
        return command.WithExample("chemotaxis plan campaign.toml --out results");
    }

    private static void Print(ParseResult parsed)
    {
        var campaign = CampaignFiles.Load(parsed.GetRequiredValue(Options.Campaign));
        var threads = Options.ThreadsIn(parsed, Threads);
        var plan = Plan.Of(campaign, parsed.GetValue(Out) is { } root ? new(root) : null, Screen.Log);
        var memory = MemoryForecast.Of(campaign.Points, threads).OfLocalRun;
        RunCommand.WarnIfShortOf(memory);
        var forecast = plan.Forecast;
        var slowdown = Calibration.Slowdown(
            campaign.Points.Select(planned => (planned.Point, planned.Replicates)),
            campaign.Recording.Observables
        );
        var coreSeconds = forecast.CoreSeconds * slowdown;
        var seconds = forecast.WallSeconds(threads, slowdown);
        var most = (long?)campaign.Precision?.MostReplicates * campaign.Points.Count;
        if (parsed.GetValue(Options.Json))
        {
            if (forecast.Hint is { } hint)
                Screen.Log(hint);
            Console.WriteLine(
                new JsonObject
                {
                    ["points"] = campaign.Points.Count,
                    ["trajectories"] = plan.Trajectories,
                    ["max_trajectories"] = most ?? campaign.Trajectories,
                    ["done"] = forecast.Done,
                    ["threads"] = threads,
                    ["estimated_seconds"] = Math.Round(seconds, 1),
                    ["estimated_core_seconds"] = Math.Round(coreSeconds, 1),
                    ["estimated_bytes"] = (long)forecast.Bytes,
                    ["estimated_memory_bytes"] = (long)memory,
                }.ToJsonString()
            );
            return;
        }
        Console.WriteLine($"points        {campaign.Points.Count:N0}");
        Console.WriteLine(
            $"trajectories  {plan.Trajectories:N0}"
                + (most is null ? "" : $" as far as can be told now, and up to {most:N0} under [precision]")
        );
        if (parsed.GetValue(Out) is not null)
            Console.WriteLine($"done already  {forecast.Done:N0}; the figures below are for the rest");
        Console.WriteLine(
            $"time          about {Readable.Duration(seconds)} on {Readable.Count(threads, "thread")} of this machine "
                + $"({Readable.Duration(coreSeconds)} of CPU)"
        );
        Console.WriteLine($"disk          about {Readable.Bytes(forecast.Bytes)}");
        Console.WriteLine($"memory        about {Readable.Bytes(memory)}");
        if (forecast.Hint is { } advice)
            Console.WriteLine(advice);
        PrintEquations(campaign);
    }

    private static void PrintEquations(Campaign campaign)
    {
        var models = campaign
            .Points.Select(planned => planned.Point.Model.Typed)
            .OfType<TypedModel>()
            .CountBy(model => model)
            .ToList();
        foreach (var (model, points) in models.Take(MostModelsShown))
        {
            Console.WriteLine($"\nThe equations of {Readable.Count(points, "point")}, as understood:");
            foreach (var line in model.FullText())
                Console.WriteLine($"  {line}");
        }

        if (models.Count > MostModelsShown)
            Console.WriteLine($"\n... and {models.Count - MostModelsShown:N0} more sets of equations");
    }
}
