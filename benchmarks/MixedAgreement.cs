using Chemotaxis.Report;

namespace Chemotaxis.Benchmarks;

/// <summary>Compares mixed arithmetic with double. They are different points, so their noise is independent.</summary>
internal static class MixedAgreement
{
    private const double Seconds = 20;

    /// <summary>A push that is the same for all cells carries them along x, and the signal guides them along y.</summary>
    private const string Carried = """
        push = [50, 0]
        S = 1 + gradient * y
        """;

    public static void Print()
    {
        Console.WriteLine("| Nonrigid clusters | Double | Mixed | Difference in standard errors |\n|---|---|---|---|");
        foreach (var cells in (int[])[19, 217])
        {
            Compare(
                Fluid(cells),
                Recording.Nothing,
                ($"{cells} cells: vx_drift", Mean("vx_drift")),
                ($"{cells} cells: speed", Mean("speed")),
                ($"{cells} cells: ci", ensemble => ensemble.Trajectories.Ci())
            );
        }
        Compare(
            Fluid(2).With((Parameters.Gradient, 0.1)),
            new(0, 0, ["pair_angles"]),
            ("Pairs: cos 2θ amplitude of Vx", Harmonic("vx", Math.Cos)),
            ("Pairs: sin 2θ amplitude of Vy", Harmonic("vy", Math.Sin))
        );
        Compare(
            Fluid(37).With((Parameters.Gradient, 0.1)),
            Recording.Nothing,
            ("37 cells that break up: fragments", Mean("fragments"))
        );
        foreach (var cells in (int[])[19, 37])
        {
            Compare(
                Point.Typed(Carried, ("preset", "nonrigid"), ("cells", cells), ("gradient", 0.1), ("burn_in", 20)),
                Recording.Nothing,
                ($"{cells} cells, past 1,000 diameters: velocity up the gradient", Mean("vy")),
                ($"{cells} cells, past 1,000 diameters: fragments", Mean("fragments"))
            );
        }
    }

    private static Point Fluid(int cells) => Point.Of(("preset", "nonrigid"), ("cells", cells));

    private static Func<Ensemble, Estimate> Mean(string column) => ensemble => ensemble.Trajectories.Mean(column);

    private static Func<Ensemble, Estimate> Harmonic(string column, Func<double, double> wave) =>
        ensemble => PairFigures.Harmonic(ensemble.Of(Tables.Named("pair_angles")), column, wave);

    private static void Compare(
        Point point,
        Recording recording,
        params (string Name, Func<Ensemble, Estimate> Of)[] measures
    )
    {
        var inDouble = new Ensemble(point, Seconds, recording);
        var inMixed = new Ensemble(point.With((Parameters.Arithmetic, "mixed")), Seconds, recording);
        foreach (var (name, measure) in measures)
        {
            var exact = measure(inDouble);
            var mixed = measure(inMixed);
            var errors = (mixed.Value - exact.Value) / double.Hypot(exact.Error ?? 0, mixed.Error ?? 0);
            Console.WriteLine(
                $"| {name} | {Readable.Estimate(exact)} | {Readable.Estimate(mixed)} | {errors:+0.0;−0.0;0.0} |"
            );
        }
    }
}
