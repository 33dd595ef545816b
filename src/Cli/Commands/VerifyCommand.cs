using System.Text.Json.Nodes;
using Chemotaxis.Coordinator;

namespace Chemotaxis.Cli;

internal static class VerifyCommand
{
    private static readonly Option<bool> Repair = new("--repair")
    {
        Description = "Keep all that is sound, so that the next run recomputes only what was lost",
    };

    public static Command Create()
    {
        var command = new Command("verify", "Check a folder's files against its journal")
        {
            Options.Folder,
            Repair,
            Options.Journal,
            Options.Json,
            Options.Verbose,
        };
        command.SetAction(Verify);
        return command.WithExample("chemotaxis verify results --repair");
    }

    private static int Verify(ParseResult parsed)
    {
        var folder = Options.FolderIn(parsed);
        var repair = parsed.GetValue(Repair);
        folder.Open();
        var verifier = new Verifier(folder, Options.PostgresIn(parsed), Options.LogIn(parsed), () =>
            CampaignFiles.LoadSaved(folder)
        );
        using var lease = repair ? FolderLease.Take(folder) : null;
        var verdict = lease is null ? verifier.Check(Signals.Catch()) : verifier.Repair(lease, Signals.Catch());
        foreach (var problem in verdict.Problems)
            Screen.Log(problem);
        Console.WriteLine(parsed.GetValue(Options.Json) ? Json(verdict) : Sentence(verdict, repair, folder));
        return verdict.Problems.Count == 0 || repair ? ExitCode.Done : ExitCode.Failure;
    }

    private static string Json(Verdict verdict) =>
        new JsonObject
        {
            ["points"] = verdict.Points,
            ["trajectories"] = verdict.Trajectories,
            ["problems"] = new JsonArray([.. verdict.Problems.Select(text => JsonValue.Create(text))]),
        }.ToJsonString();

    private static string Sentence(Verdict verdict, bool repaired, ResultsFolder folder)
    {
        var contents = $"{Readable.Trajectories(verdict.Trajectories)} in {Readable.Count(verdict.Files, "file")}";
        if (verdict.Problems.Count == 0)
            return $"Sound: {contents}.";
        return repaired
            ? $"Repaired: {contents} are kept, and anything damaged is in {folder.Quarantine}. "
                + "The next run recomputes what was lost."
            : $"{Readable.Count(verdict.Problems.Count, "problem")} found. With --repair, all that is sound is kept.";
    }
}
