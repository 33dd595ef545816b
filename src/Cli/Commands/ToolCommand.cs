namespace Chemotaxis.Cli;

internal static class ToolCommand
{
    public static RootCommand Create()
    {
        var root = new RootCommand(
            "Simulates ensembles of cell clusters that climb a gradient which no single cell can sense."
        )
        {
            InitCommand.Create(),
            PlanCommand.Create(),
            RunCommand.Create(),
            NodeCommand.Create(),
            SubmitCommand.Create(),
            StatusCommand.Create(),
            VerifyCommand.Create(),
            ExportCommand.Create(),
            MergeCommand.Create(),
            ReportCommand.Create(),
            PlotCommand.Create(),
            ReplayCommand.Create(),
            MeasureCommand.Create(),
            FitCommand.Create(),
            TheoryCommand.Create(),
            PaperCommand.Create(),
        };
        return root.WithExample("chemotaxis init campaign.toml", "chemotaxis run campaign.toml --out results");
    }
}
