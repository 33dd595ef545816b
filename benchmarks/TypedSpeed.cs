using System.Diagnostics;

namespace Chemotaxis.Benchmarks;

/// <summary>Typed equations against the built-in model and Brian2, on one thread.</summary>
internal static class TypedSpeed
{
    private const int Trials = 7,
        Cells = 37;

    private const string Springs = """
        S = s0 + gradient * x
        cil = beta * S
        force = if(d < 1, repulsion, adhesion / (range - 1)) * (1 - d)
        """;

    private const string Warren = """
        overlap = max(1 - d, 0)
        rho = 6 / pi * (1 + sum(overlap^2))
        force = warren_a * (1 - d / range) + warren_b * (rho + rho[j]) * overlap
        """;

    private const string Adaptation = """
        dA/dt = S - A
        dI/dt = S - I + 4 * sum(I[j] - I)
        A(0) = S
        I(0) = S
        cil = beta * A / I
        """;

    public static void Print()
    {
        Console.WriteLine(
            $"| {Cells} cells, Euler | Compiling | Per cell-step | Against built in | Faster than Brian2 |"
        );
        Console.WriteLine("|---|---|---|---|---|");
        Row("The springs, typed", Springs, "rigid", brian: []);
        Row("The Warren force, typed", Warren, "nonrigid", brian: null);
        Row("Adaptation", Adaptation, "rigid", brian: ["adaptation"]);
    }

    /// <param name="brian">The arguments of the same model in Brian2; null if it has none.</param>
    private static void Row(string name, string equations, string preset, string[]? brian)
    {
        (string, object)[] settings = [("preset", preset), ("cells", Cells)];
        var builtIn = Point.Of(settings);
        Nanoseconds(builtIn);

        var clock = Stopwatch.StartNew();
        var typed = Point.Typed(equations, settings);
        var first = new Simulation(new(typed, Seed: 1, Recording.Nothing), Tiling.Of(typed).Size, new());
        first.Begin(0);
        first.Advance(mostSteps: 1);
        var compiling = clock.Elapsed.TotalSeconds;

        var trials = Enumerable
            .Range(0, Trials)
            .Select(_ => (Typed: Nanoseconds(typed), BuiltIn: Nanoseconds(builtIn)))
            .ToList();
        var time = Median(trials.Select(trial => trial.Typed));
        var ratio = Median(trials.Select(trial => trial.Typed / trial.BuiltIn));
        Console.WriteLine(
            $"| {name} | {compiling:0.00} s | {time:0.0} ns | {ratio:0.00}× | {AgainstBrian(brian, time)} |"
        );
    }

    private static string AgainstBrian(string[]? arguments, double nanoseconds)
    {
        if (arguments is null)
            return "";
        var output = Child.Output("/usr/bin/python3", [Child.Baseline("brian_ensemble.py"), .. arguments]);
        return output is null ? "not installed" : $"{double.Parse(output.Split(' ')[0]) / nanoseconds:0}×";
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Trials / 2);

    private static double Nanoseconds(Point point)
    {
        const int replicates = 32;
        var clock = Stopwatch.StartNew();
        var finished = Simulator.Run(point, replicates).Count(trajectory => trajectory.Outcome == Outcome.Ok);
        return clock.Elapsed.TotalNanoseconds / finished / Cells / TimeGrid.Of(point).Steps;
    }
}
