using System.Net;
using Chemotaxis.Coordinator;
using Chemotaxis.Report;
using Chemotaxis.SimulationNode;

namespace Chemotaxis.Cli;

/// <summary>
/// What <c>run</c> and <c>paper</c> share: their options, and the wiring of lock, runner, local node and progress.
/// </summary>
internal sealed class RunSession
{
    private const string TokenVariable = "CHEMOTAXIS_DASHBOARD_TOKEN";

    private static readonly Option<string> Out = Options.Text(
        "--out",
        "DIR",
        "The results folder: new, empty, or one to resume",
        required: true
    );
    private static readonly Option<double?> ThreadCount = Options.Threads(
        0,
        "Compute threads here; 0 only coordinates"
    );
    private static readonly Option<double?> CheckpointEvery = Options.Number(
        "--checkpoint-every",
        "S",
        "Seconds between checkpoints of a long trajectory [default: 30]",
        Bounds.Positive
    );
    private static readonly Option<string> Listen = Options.Text(
        "--listen",
        "HOST:PORT",
        "Accept nodes here, under mutual TLS"
    );
    private static readonly Option<string> Advertise = Options.Host(
        "--advertise",
        "The name by which nodes reach this machine"
    );
    private static readonly Option<bool> Standby = new("--standby")
    {
        Description = "Wait for the folder's coordinator to die, and then take over",
    };
    private static readonly Option<double?> DashboardPort = Options.Number(
        "--dashboard",
        "PORT",
        "Serve a live page on this loopback port; 0 for any free one",
        Bounds.Count(0, ushort.MaxValue)
    );

    private readonly ParseResult parsed;
    private readonly RunOptions options;

    public RunSession(ParseResult parsed)
    {
        this.parsed = parsed;
        Threads = Options.ThreadsIn(parsed, ThreadCount);
        Folder = new(parsed.GetRequiredValue(Out));
        var listen = parsed.GetValue(Listen) is { } text ? Options.EndpointOf(text) : null;
        if (listen is null && Threads == 0)
            throw new BadInputException(
                "--threads 0 leaves nobody to compute. Add --listen so that nodes can join, or raise --threads."
            );
        if (listen is null && parsed.GetValue(Advertise) is not null)
            throw new BadInputException("--advertise has no effect without --listen.");
        options = new(
            Options.LogIn(parsed),
            parsed.GetValue(CheckpointEvery) ?? 30,
            listen,
            parsed.GetValue(Advertise),
            Options.PostgresIn(parsed)
        );
    }

    public static Option[] AllOptions =>
        [
            Out,
            ThreadCount,
            CheckpointEvery,
            Listen,
            Advertise,
            Options.Journal,
            Standby,
            DashboardPort,
            Options.Json,
            Options.Verbose,
        ];

    public ResultsFolder Folder { get; }
    public int Threads { get; }

    /// <summary>Takes the folder and runs campaigns in it. The nodes go home if the last of them finished.</summary>
    /// <param name="conclude">What to do with the results while the folder is still locked.</param>
    public async Task<int> RunAsync(
        Func<FolderLease, RunCampaign, Task<RunResult>> campaigns,
        Func<FolderLease, RunResult, int> conclude
    )
    {
        var stop = Signals.Catch();
        if (options.Log.Verbose)
            Screen.Log($"Computing with {8 * System.Numerics.Vector<byte>.Count}-bit vectors.");
        using var home = parsed.GetValue(Standby)
            ? await Coordinator.Standby.WaitAsync(Folder, options, stop)
            : FolderLease.Take(Folder);
        using var rehearsal = new Rehearsal();
        Runner? runner = null;
        using var dashboard = parsed.GetValue(DashboardPort) is { } port
            ? new Dashboard(
                (int)port,
                Environment.GetEnvironmentVariable(TokenVariable) is { Length: > 0 } token ? token : null,
                Folder.Name,
                () => runner?.Latest
            )
            : null;
        if (dashboard is not null)
            Screen.Log($"Dashboard: {dashboard.Url}");
        runner = new Runner(
            home,
            options,
            Threads == 0 ? null : coordinator => NodeActor.Props(coordinator, $"{Dns.GetHostName()}/local", Threads)
        );
        RunResult? result = null;
        Task closing;
        try
        {
            var running = campaigns(
                home,
                (campaign, lease, onComputed) => runner.RunAsync(campaign, lease, stop, onComputed)
            );
            result = await Progress.ShowAsync(running, () => WorthShowing(runner.Latest?.Status));
        }
        finally
        {
            closing = runner.CloseAsync(allDone: result?.Status.State == RunStatus.Finished);
            if (result is null)
                await closing;
        }
        var code = result.Status.State == RunStatus.Finished ? conclude(home, result) : Stopped(result.Status);
        await closing;
        return code;
    }

    /// <summary>The local node joins each campaign a moment after its start, which is no wait for nodes.</summary>
    private RunStatus? WorthShowing(RunStatus? status) => Threads > 0 && status is { Nodes.Count: 0 } ? null : status;

    private int Stopped(RunStatus status)
    {
        Screen.Log(
            $"Stopped with {status.Done:N0} of {Readable.Trajectories(status.Trajectories)} saved. "
                + "The same command resumes."
        );
        if (parsed.GetValue(Options.Json))
            Console.WriteLine(status.ToJson());
        return Signals.ExitCode;
    }
}
