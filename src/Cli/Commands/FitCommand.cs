using System.Text.Json.Nodes;
using Chemotaxis.Campaigns;
using Chemotaxis.Coordinator;
using Chemotaxis.Experiments;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class FitCommand
{
    private const string Rounds = "rounds";

    private static readonly Argument<string> File = new("FIT") { Description = "A fit file, in TOML" };

    public static Command Create()
    {
        var command = new Command("fit", "Find the parameters that tracked cells allow") { File };
        foreach (var option in RunSession.AllOptions)
            command.Add(option);
        command.SetAction(RunAsync);
        return command.WithExample("chemotaxis fit fit.toml --out fitted");
    }

    private static Task<int> RunAsync(ParseResult parsed)
    {
        var session = new RunSession(parsed);
        var folder = new StudyFolder(session.Folder.Root, "fit", sign: Rounds);
        var file = CampaignFiles.LoadFit(parsed.GetRequiredValue(File));
        foreach (var data in file.DataSets)
        {
            MeasureCommand.Describe(data.Files);
            Screen.Log($"  {data.Used}");
        }
        var fit = new Fit(file);
        var refusal = fit.FirstRefusal is { } first
            ? $"Some values in the ranges cannot be simulated, and are passed over. {first}"
            : null;
        var ofTrials = Trials.Warnings(fit.Points.Select(planned => planned.Point));
        foreach (var warning in file.Warnings.Append(refusal).Concat(ofTrials).OfType<string>())
            Screen.Log($"warning: {warning}");

        return session.RunAsync(
            (home, run) =>
                new CampaignSeries(home, fit.Rounds, run, Screen.Log).InTurnAsync(RoundsOf(fit, file, session.Folder)),
            (_, result) =>
                Conclude(
                    fit.Result ?? throw new InvalidOperationException("The fit has no result."),
                    result.Status,
                    folder,
                    parsed.GetValue(Options.Json)
                )
        );
    }

    /// <summary>Each round is an ordinary campaign, and is planned when the one before it has finished.</summary>
    private static IEnumerable<(ResultsFolder, Campaign)> RoundsOf(Fit fit, FitFile file, ResultsFolder home)
    {
        while (fit.Result is null)
        {
            var folder = new ResultsFolder(Path.Combine(home.Root, Rounds, $"round-{fit.Round}"));
            var points = fit.Points;
            Directory.CreateDirectory(folder.Root);
            yield return (
                folder,
                new(
                    file.File,
                    file.Seed,
                    points,
                    Recording.Nothing,
                    Precision: null,
                    file.Scales,
                    new Dictionary<string, InputFile>(),
                    Warnings: []
                )
            );
            fit.Take(SimulatedMovies.In(folder, points, Screen.Log));
        }
    }

    private static int Conclude(Posterior posterior, RunStatus status, StudyFolder folder, bool asJson)
    {
        var report = new FitReport(posterior);
        folder.Write("posterior.parquet", stream =>
            ParquetFile.Write(
                stream,
                [posterior.Table()],
                new(posterior.File.Seed, Recording.Nothing, posterior.File.Scales)
            )
        );
        folder.Remove("figures", "posterior_*", "pair_*", "data*_velocities.*", "data*_spread*");
        folder.WritePage(report.Render(), [.. report.Marginals, .. report.Pairs, .. report.Predictions]);
        foreach (var warning in posterior.Warnings())
            Screen.Log($"warning: {warning}");
        Screen.Log($"Report: {folder.Page}");

        if (asJson && JsonNode.Parse(status.ToJson()) is JsonObject json)
        {
            posterior.AddTo(json);
            Console.WriteLine(json.ToJsonString());
            return ExitCode.Done;
        }
        var table = report.Parameters();
        Screen.Table(table[0], table.Skip(1));
        return ExitCode.Done;
    }
}
