using Chemotaxis.Cli;

if (args is ["run" or "node" or "paper" or "fit" or "plan", ..])
    WidestVectors.Relaunch();
LossyStream.GuardConsole();
return await Shell.RunAsync(ToolCommand.Create(), args);
