using Chemotaxis.Cli;

WidestVectors.Relaunch(args);

var root = new RootCommand("Simulates ensembles of cell clusters that climb a gradient which no single cell can sense.")
{
    RunCommand.Create(), PlanCommand.Create(), StatusCommand.Create(), ExportCommand.Create(), NodeCommand.Create(), VerifyCommand.Create(),
};
return await Shell.RunAsync(root.WithExample("chemotaxis init campaign.toml", "chemotaxis run campaign.toml --out results"), args);
