using Chemotaxis.Coordinator;

namespace Chemotaxis.Cli;

internal static class StatusCommand
{
    public static Command Create()
    {
        var command = new Command("status", "Show how far a campaign is, during a run or after it")
        {
            Options.Folder,
            Options.Json,
        };
        command.SetAction(parsed =>
        {
            var folder = Options.FolderIn(parsed);
            Print(
                FolderStatus.Of(folder, () => CampaignFiles.LoadSaved(folder), Screen.Log),
                parsed.GetValue(Options.Json)
            );
        });
        return command.WithExample("chemotaxis status results");
    }

    private static void Print(RunStatus status, bool asJson)
    {
        if (asJson)
        {
            Console.WriteLine(status.ToJson());
            return;
        }
        Console.WriteLine(
            $"{status.State}: {status.Describe()}; {Readable.Count(status.Points, "point")}; {status.Failed:N0} failed"
        );
        if (status.State == RunStatus.Stopped)
            Console.WriteLine("The command that started it resumes it.");
        if (status.Nodes.Count > 0)
            Screen.Table(NodeStatus.Headings, status.Nodes.Select(node => node.Cells()));
    }
}
