using System.Text.Json;

namespace Chemotaxis.Benchmarks;

/// <summary>What a run costs beside its trajectories: for each of many points, and for starting and ending.</summary>
internal static class Overheads
{
    private const int Trials = 3;

    public static void Print()
    {
        _ = Child.Output("cc", "-O3", "-march=native", "-ffast-math", Child.Baseline("scalar.c"), "-lm", "-o", "scalar")
            ?? throw new InvalidOperationException("A C compiler is needed.");
        var scalar = Child.Output(Path.Combine(Child.Scratch, "scalar"), "preset=rigid", "cells=37", "replicates=40")
            ?? "{}";
        var cellStep = 1e-9 * JsonDocument.Parse(scalar).RootElement.GetProperty("ns_per_cell_step").GetDouble();

        var few = Run(Grid(100));
        var many = Run(Grid(1000));
        const int more = 200 * (1000 - 100);
        var each = (many.Cpu - few.Cpu) / more;
        var start = Median(() => Run(Design(1, 1)).Cpu);
        var design = Median(() => (Run(Design(8192, 1)).Cpu - start) / (Run(Design(128, 64)).Cpu - start));

        Console.WriteLine("| Measure | Reached |\n|---|---|");
        Console.WriteLine(
            $"| CPU for each of 200,000 trivial points | {each * 1e6:0} µs, or {each / cellStep:N0} cell-steps of scalar.c |"
        );
        Console.WriteLine($"| Memory for each of them | {(many.Megabytes - few.Megabytes) * 1024 / more:0.0} kB |");
        Console.WriteLine($"| 8,192 heptamers × 1 replicate against 128 × 64, CPU without start-up | {design:0.0}× |");
        Console.WriteLine(
            $"| A run of one trivial trajectory | {Median(() => Child.Run("replicates = 1\n[model]\ncells = 2\nduration = 0.1").Usage.Wall):0.0} s |"
        );
        Console.WriteLine($"| `paper --quick` | {Child.Tool("paper", "--quick", "--out", Child.NewPath()).Wall:0} s |");
        Directory.Delete(Child.Scratch, recursive: true);
    }

    private static Child.Usage Run(string campaign) => Child.Run(campaign, "--threads", "1").Usage;

    private static double Median(Func<double> trial) =>
        Enumerable.Range(0, Trials).Select(_ => trial()).Order().ElementAt(Trials / 2);

    private static string Grid(int count) =>
        $$"""
            replicates = 1
            model = { cells = 1, dt = 0.05, duration = 0.1 }
            sweep = { sigma = { from = 1, to = 2, count = 200 }, tau = { from = 1, to = 2, count = {{count}} } }
            """;

    private static string Design(int points, int replicates) =>
        $$"""
            replicates = {{replicates}}
            model = { integrator = "stabilized" }
            design = { method = "sobol", count = {{points}}, ranges = { beta = [10, 30], sigma = [0.5, 1.2] } }
            """;
}
