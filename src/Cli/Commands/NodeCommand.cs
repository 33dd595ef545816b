using Chemotaxis.SimulationNode;

namespace Chemotaxis.Cli;

internal static class NodeCommand
{
    private static readonly Option<string> Join = Options.Text(
        "--join",
        "DIR_OR_FILE",
        "The results folder, or a copy of its state/join.json",
        required: true
    );
    private static readonly Option<double?> Threads = Options.Threads(1, "Compute threads");
    private static readonly Option<string> Host = Options.Host(
        "--host",
        "This machine's address, as the coordinator reaches it [default: found by itself]"
    );
    private static readonly Option<double?> Port = Options.Number(
        "--port",
        "PORT",
        "The port on which the coordinator calls back [default: any free one]",
        Bounds.Count(0, ushort.MaxValue)
    );
    private static readonly Option<double?> Wait = Options.Number(
        "--wait",
        "S",
        "Seconds to wait for a coordinator before giving up [default: 120]",
        Bounds.Positive with
        {
            Limit = 1e9,
        }
    );

    public static Command Create()
    {
        var command = new Command("node", "Lend this machine to a campaign that runs with --listen")
        {
            Join,
            Threads,
            Host,
            Port,
            Wait,
            Options.Verbose,
        };
        command.SetAction(async parsed =>
        {
            var options = new NodeOptions(
                parsed.GetRequiredValue(Join),
                Options.ThreadsIn(parsed, Threads),
                parsed.GetValue(Host),
                (int)(parsed.GetValue(Port) ?? 0),
                TimeSpan.FromSeconds(parsed.GetValue(Wait) ?? 120),
                parsed.GetValue(Options.Verbose)
            );
            await new RemoteNode(options, Screen.Log).RunAsync(Signals.Catch());
            return Signals.ExitCode;
        });
        return command.WithExample("chemotaxis node --join results", "chemotaxis node --join join.json --threads 16");
    }
}
