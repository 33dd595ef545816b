using System.Text;
using System.Text.Json.Nodes;
using Chemotaxis.Campaigns;
using Chemotaxis.Coordinator;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class PaperCommand
{
    private static readonly Option<bool> Quick = new("--quick") { Description = "Use a twentieth of the trajectories" };

    private static readonly Option<string> Integrator = new Option<string>("--integrator")
    {
        Description = "The scheme for rigid clusters; euler is the paper's, and some 30 times slower",
        DefaultValueFactory = _ => "stabilized",
    }.AcceptOnlyFromAmong([.. Parameters.Integrator.Choices]);

    public static Command Create()
    {
        var command = new Command("paper", "Reproduce the figures of Camley et al., and test their claims")
        {
            Quick,
            Integrator,
        };
        foreach (var option in RunSession.AllOptions)
            command.Add(option);
        command.SetAction(RunAsync);
        return command.WithExample("chemotaxis paper --quick --out paper");
    }

    private static Task<int> RunAsync(ParseResult parsed)
    {
        var session = new RunSession(parsed);
        var quick = parsed.GetValue(Quick);
        var integrator = parsed.GetRequiredValue(Integrator);
        var folder = new PaperFolder(session.Folder);
        folder.Admit();
        var campaigns = PaperCampaigns
            .Names.Select(name => (Folder: folder.Of(name), Campaign: Read(name, quick, integrator)))
            .ToList();
        return session.RunAsync(
            (home, run) =>
            {
                folder.Create();
                return new CampaignSeries(home, campaigns.Count, run, Screen.Log).OverlappingAsync(campaigns);
            },
            (home, result) =>
            {
                var figures = PaperReport.Figures(
                    campaigns.ToDictionary(
                        each => each.Folder.Name,
                        each => new Finished(each.Folder, each.Campaign.Points.Count)
                    )
                );
                PaperReport.Write(
                    home,
                    figures,
                    $"Rigid clusters use the {integrator} integrator."
                        + (quick ? " This is the quick version, with a twentieth of the trajectories." : "")
                );
                Print(
                    [.. figures.SelectMany(figure => figure.Claims)],
                    result.Status,
                    folder,
                    parsed.GetValue(Options.Json)
                );
                return result.Status.Failed > 0 ? ExitCode.FailedTrajectories : ExitCode.Done;
            }
        );
    }

    private static Campaign Read(string name, bool quick, string integrator) =>
        CampaignReader.Read(
            new($"{name}.toml", Encoding.UTF8.GetBytes(PaperCampaigns.Text(name, quick, integrator))),
            CampaignFiles.Beside("")
        );

    private static void Print(List<Claim> claims, RunStatus status, PaperFolder folder, bool asJson)
    {
        foreach (var claim in claims.Where(claim => !claim.Passed))
            Screen.Log($"Not confirmed: {claim.Name} ({claim.Basis}).");
        var passed = claims.Count(claim => claim.Passed);
        var line =
            $"{passed} of {claims.Count} claims hold. The figures are in {folder.Figures}, "
            + $"and all is in {folder.Home.Report}";
        if (!asJson || JsonNode.Parse(status.ToJson()) is not JsonObject json)
        {
            Console.WriteLine(line);
            return;
        }
        Screen.Log(line);
        json["claims"] = claims.Count;
        json["claims_passed"] = passed;
        Console.WriteLine(json.ToJsonString());
    }
}
