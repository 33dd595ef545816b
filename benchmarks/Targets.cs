using System.Diagnostics;
using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Chemotaxis.Benchmarks;

/// <summary>
/// Prints the speed targets beside what this machine reaches. Each ratio is the median of trials that alternate its two
/// sides.
/// </summary>
internal static partial class Targets
{
    private const int Trials = 7;

    public static void Print()
    {
        _ = Child.Output("cc", "-O3", "-march=native", "-ffast-math", Child.Baseline("scalar.c"), "-lm", "-o", "scalar")
            ?? throw new InvalidOperationException("A C compiler is needed.");
        Console.WriteLine($"{Vector<byte>.Count * 8}-bit vectors, {Environment.ProcessorCount} cores");
        Header("Measure", "Reached", "Must", "Aim");
        foreach (var cells in (int[])[2, 7, 37, 127])
            AgainstC("rigid", cells, "euler", "3×", "6×");
        foreach (var cells in (int[])[7, 37, 217])
            AgainstC("nonrigid", cells, "euler", "2×", "4×");
        foreach (var cells in (int[])[19, 37, 91, 217])
            AgainstC("nonrigid", cells, "euler", "3.5×", "6×", arithmetic: "mixed");
        foreach (var cells in (int[])[7, 37, 127])
            AgainstC("rigid", cells, "stabilized", "40×", "150×");
        AgainstC("rigid", 127, "euler", "", "", lone: true);
        var small = Point.Of(("cells", 1000), ("duration", 2));
        var large = Point.Of(("cells", 10_000), ("duration", 0.2));
        Row(
            "Cost per cell-step, one cluster of 10,000 cells against 1,000",
            $"{Median(() => Seconds(large, 1) / Seconds(small, 1)):0.00}×",
            "≤ 1.3×",
            "1.0×"
        );
        var droplet = Fluid(1000);
        var drop = Fluid(10_000);
        Row(
            "The same for nonrigid clusters, of which the larger stirs faster",
            $"{Median(() => Seconds(drop, 1) / Seconds(droplet, 10), 3):0.00}×",
            "≤ 1.6×",
            "1.1×"
        );
        WholeRuns(seconds: 20);
        Scale();
        Peers();
        Directory.Delete(Child.Scratch, recursive: true);
    }

    private static Point Fluid(int cells) => Point.Of(("preset", "nonrigid"), ("cells", cells));

    private static void AgainstC(
        string preset,
        int cells,
        string integrator,
        string must,
        string aim,
        bool lone = false,
        string arithmetic = "double"
    )
    {
        var point = Point.Of(
            ("preset", preset),
            ("cells", cells),
            ("integrator", integrator),
            ("arithmetic", arithmetic)
        );
        var count = lone
            ? 1
            : Tiling.Of(point).Size * (int)Math.Ceiling(0.25 / Cost.Seconds(point, Tiling.Of(point).Size));
        var eulerSteps = TimeGrid.Of(point.With((Parameters.Integrator, "euler"), (Parameters.Dt, null))).Steps;
        var trials = Enumerable
            .Range(0, Trials)
            .Select(seed =>
                (C: Scalar(preset, cells, seed), Ours: Seconds(point, count, seed) * 1e9 / count / cells / eulerSteps)
            )
            .ToList();
        var (c, ours) = trials.OrderBy(trial => trial.C / trial.Ours).ElementAt(Trials / 2);
        var remark = (lone ? ", a lone trajectory" : "") + (point.IsMixed ? ", mixed" : "");
        Row(
            $"{integrator}, {preset}, {cells} cells{remark}, against scalar.c",
            $"{c / ours:0.0}× ({ours:G3} ns against {c:0.0})",
            must,
            aim
        );
    }

    /// <summary>Starting and ending take a fixed time, so the ratio depends on the length of the run.</summary>
    private static void WholeRuns(double seconds)
    {
        var point = Point.Of(("cells", 37));
        var replicates = 32 * (int)Math.Ceiling(seconds / Seconds(point, 32));
        var campaign = $"replicates = {replicates}\n[model]\ncells = 37\n";
        double ThroughNode()
        {
            var folder = Child.NewPath();
            File.WriteAllText(folder + ".toml", campaign);
            var node = Task.Run(() => Child.Tool("node", "--join", folder, "--threads", "1"));
            var wall = Child
                .Tool("run", folder + ".toml", "--out", folder, "--threads", "0", "--listen", "127.0.0.1:0")
                .Wall;
            node.Wait();
            return wall;
        }
        var trials = Enumerable
            .Range(0, 3)
            .Select(_ =>
                (
                    Local: Child.Run(campaign, "--threads", "1").Usage.Wall,
                    Bare: Seconds(point, replicates),
                    Remote: ThroughNode()
                )
            )
            .ToList();
        Row(
            $"Whole run of {Median(trials.Select(trial => trial.Local)):0} s, start and report included, against the bare kernel",
            $"{Median(trials.Select(trial => trial.Bare / trial.Local)):0%}",
            "≥ 90%",
            "98%"
        );
        Row(
            "The same through a node over TLS",
            $"{Median(trials.Select(trial => trial.Bare / trial.Remote)):0%}",
            "≥ 90%",
            "98%"
        );
    }

    private static void Scale()
    {
        const string model =
            "[model]\ncells = 1\ndt = 0.05\nduration = 1\n[sweep]\nsigma = { from = 1, to = 2, count = 1000 }\n";
        var small = Child.Run("replicates = 500\n" + model).Usage;
        var (large, folder) = Child.Run("replicates = 5000\n" + model);
        var each = (large.Cpu - small.Cpu) / 4.5e6 * 1e9;
        Row(
            "Runner's CPU per trivial trajectory, against one scalar.c cell-step",
            $"{each / Scalar("rigid", 37, 1):0}× ({each / 1000:0.0} µs)",
            "≤ 400×",
            "80×"
        );
        Row(
            "5 million trajectories against 0.5 million",
            $"{large.Cpu / small.Cpu:0.0}× CPU, {large.Megabytes / small.Megabytes:0.0}× memory ({large.Megabytes:0} MB), "
                + $"{Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Length} files",
            "≤ 12×, ≤ 2×, ≤ 100",
            "flat memory"
        );
        var resumed = Child.Tool("run", folder + ".toml", "--out", folder);
        var journal = new FileInfo(Path.Combine(folder, "state", "journal.db"));
        Row(
            "Resuming those 5 million when finished",
            $"{resumed.Wall:0.0} s, journal {journal.Length / 1000} kB",
            "",
            ""
        );

        const string recorded = "[model]\ncells = 37\n[output]\ncells = \"all\"\n";
        var plain = Child.Run("replicates = 3200\n[model]\ncells = 37\n", "--threads", "1").Usage;
        var some = Child.Run("replicates = 800\n" + recorded, "--threads", "1").Usage;
        var many = Child.Run("replicates = 3200\n" + recorded, "--threads", "1").Usage;
        Row(
            "Writing every cell of every sample (14 million rows), against not",
            $"{many.Wall / plain.Wall:0.00}× time; {many.Megabytes:0} MB, "
                + $"against {some.Megabytes:0} MB for a quarter of the rows",
            "",
            ""
        );
    }

    private static void Peers()
    {
        var numba = Child.Output("/usr/bin/python3", Child.Baseline("numba_ensemble.py"), "3", "4") is { } json
            ? $"{Nanoseconds(json):0} ns"
            : "not installed";
        var lammps = Child.Output("lmp", "-log", "none", "-in", Child.Baseline("springs.lammps")) is { } log
            ? $"{double.Parse(LoopTime().Match(log).Groups[1].Value) * 1e9 / 20_000 / 2368:0} ns"
            : "not installed";
        var ours = Seconds(Point.Of(("cells", 37)), 64) * 1e9 / 64 / 37 / 60_000;
        Header("37 rigid cells, Euler", "Numba", "LAMMPS, on an easier job", "scalar.c", "chemotaxis");
        Row("Time per cell-step", numba, lammps, $"{Scalar("rigid", 37, 1):0} ns", $"{ours:0.0} ns");
    }

    private static double Seconds(Point point, int replicates, long seed = 1)
    {
        var clock = Stopwatch.StartNew();
        return Simulator.Run(point, replicates, seed).All(trajectory => trajectory.Outcome == Outcome.Ok)
            ? clock.Elapsed.TotalSeconds
            : throw new InvalidOperationException("A trajectory failed.");
    }

    private static double Scalar(string preset, int cells, int seed) =>
        Nanoseconds(
            Child.Output(
                Path.Combine(Child.Scratch, "scalar"),
                $"preset={preset}",
                $"cells={cells}",
                $"seed={seed}",
                $"replicates={(preset == "rigid" ? 200 : 700) / cells + 1}"
            ) ?? ""
        );

    private static double Nanoseconds(string json) =>
        JsonDocument.Parse(json).RootElement.GetProperty("ns_per_cell_step").GetDouble();

    private static double Median(Func<double> trial, int trials = Trials) =>
        Median(Enumerable.Range(0, trials).Select(_ => trial()));

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static void Header(params string[] cells) =>
        Console.WriteLine($"\n| {string.Join(" | ", cells)} |\n|{string.Concat(cells.Select(_ => "---|"))}");

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    [GeneratedRegex("Loop time of ([0-9.]+)")]
    private static partial Regex LoopTime();
}
