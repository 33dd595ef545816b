using Chemotaxis.Campaigns;
using Chemotaxis.Coordinator;

namespace Chemotaxis.Cli;

internal static class SubmitCommand
{
    private const int DefaultCpus = 8;

    private static readonly Option<string> Out = Options.Text(
        "--out",
        "DIR",
        "The results folder, on a file system that all jobs see",
        required: true
    );

    private static readonly Option<double?> Nodes = Options.Number(
        "--nodes",
        "N",
        "Jobs that compute",
        Bounds.Count(1, 1000)
    );

    private static readonly Option<double?> Cpus = Options.Number(
        "--cpus",
        "C",
        $"Cores for each of them [default: {DefaultCpus}]",
        Bounds.Count(1, Options.MostThreads)
    );

    private static readonly Option<string> Listen = Options.Text(
        "--listen",
        "HOST:PORT",
        "Where the coordinator accepts nodes [default: 0.0.0.0:0]"
    );

    private static readonly Option<string> Advertise = Options.Host(
        "--advertise",
        "The name by which nodes reach it [default: that of the machine it lands on]"
    );

    private static readonly Argument<string[]> SbatchOptions = new("SBATCH OPTIONS")
    {
        Description = "After --, options for all jobs, such as --partition, --time or --mem",
    };

    public static Command Create()
    {
        Nodes.Required = true;
        var command = new Command("submit", "Run a campaign on a Slurm cluster, as a coordinator and some nodes")
        {
            Options.Campaign,
            Out,
            Nodes,
            Cpus,
            Listen,
            Advertise,
            SbatchOptions,
        };
        command.SetAction(Submit);
        return command.WithExample(
            "chemotaxis submit campaign.toml --out results --nodes 10 -- --partition short --time 2:00:00"
        );
    }

    private static void Submit(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(Options.Campaign);
        var folder = new ResultsFolder(parsed.GetRequiredValue(Out));
        var cpus = (int?)parsed.GetValue(Cpus) ?? DefaultCpus;
        var listen = parsed.GetValue(Listen) ?? "0.0.0.0:0";

        // A mistake shows now, and not after a night in the queue.
        Options.EndpointOf(listen);
        var campaign = CampaignFiles.Load(path);
        var plan = Plan.Of(campaign, folder, Screen.Log);
        if (Holder.IsLive(folder))
            throw Holder.InUse(folder);
        Screen.Log(
            $"{Readable.Trajectories(plan.Trajectories - plan.Forecast.Done)} to compute: "
                + $"about {Readable.Duration(plan.Forecast.CoreSeconds)} of CPU, "
                + $"and {Readable.Bytes(plan.Forecast.Bytes)} of disk."
        );

        string[] advertise = parsed.GetValue(Advertise) is { } host ? ["--advertise", host] : [];
        var memory = MemoryForecast.Of(campaign.Points, cpus);
        using var slurm = new Slurm(parsed.GetValue(SbatchOptions) ?? []);
        var coordinator = slurm.SubmitCoordinator(
            memory.OfCoordinator,
            [
                "run",
                Path.GetFullPath(path),
                "--out",
                folder.FullPath,
                "--threads",
                "0",
                "--listen",
                listen,
                .. advertise,
            ]
        );
        var nodes = slurm.SubmitNodes(
            coordinator,
            count: (int)(parsed.GetValue(Nodes) ?? 1),
            cpus,
            memory.OfNode,
            ["node", "--join", folder.FullPath, "--threads", $"{cpus}", "--wait", "1800"]
        );
        Console.WriteLine($"coordinator {coordinator}, nodes {nodes}");
        Screen.Log($"Follow it with `chemotaxis status \"{folder.Root}\"`, or `squeue --me`.");
    }
}
