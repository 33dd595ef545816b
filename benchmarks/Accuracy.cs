using Chemotaxis.Report;

namespace Chemotaxis.Benchmarks;

/// <summary>
/// Compares the stabilized integrator with Euler's: near the preset and far from it, in its step, and on delicate
/// observables.
/// </summary>
internal static class Accuracy
{
    private const double EulerSeconds = 24,
        StabilizedSeconds = 4;

    /// <summary>Speed and CI are noisy, and need this many times the trajectories to show half a percent.</summary>
    private const int MoreForComparison = 8;

    private static readonly string[] Cases =
    [
        "cells=3",
        "cells=7",
        "cells=37",
        "cells=12",
        "shape=chain",
        "adhesion=50 repulsion=50",
        "adhesion=2000 repulsion=2000 dt=2.5e-5",
        "tau=0.2 beta=100",
        "tau=4 duration=12",
        "beta=2 gradient=0.25",
        "beta=130",
        "sigma=4 gradient=0.1",
        "regulates=persistence",
        "cells=19 spacing=0.7",
        "range=1.5",
        "spacing=1.25",
        "shape=chain beta=-5 gradient=0.1",
    ];

    public static void Print()
    {
        Console.WriteLine(
            "| Point (7 cells unless stated) | dt | Stages | vx_drift | speed | ci |\n|---|---|---|---|---|---|"
        );
        foreach (var settings in Cases)
            Compare(settings);

        Console.WriteLine(
            "\n| Observable | Euler | Stabilized, default dt | dt/2 | dt/4 | dt/8 |\n|---|---|---|---|---|---|"
        );
        Converge("vx_drift, 7 cells", "cells=7", Recording.Nothing, ensemble => ensemble.Trajectories.Mean("vx_drift"));
        Converge(
            "vx_drift, 1 cell, persistence",
            "cells=1 regulates=persistence gradient=0.05",
            Recording.Nothing,
            ensemble => ensemble.Trajectories.Mean("vx_drift")
        );
        Converge("Pair: cos 2θ amplitude of Vx", "cells=2 gradient=0.1", new(0, 0, ["pair_angles"]), ensemble =>
            PairFigures.Harmonic(ensemble.Of(Tables.Named("pair_angles")), "vx", Math.Cos)
        );
        foreach (var settings in (string[])["cells=2", "cells=7", "cells=2 beta=2"])
            Converge(
                $"Mean squared turn by t = 6, {settings}",
                $"{settings} angle=0 sample_every=6",
                new(Recording.All, 0, []),
                SquaredTurn
            );
        foreach (var settings in (string[])["adhesion=22", "spacing=1.25"])
            Converge($"Fragments at the end, {settings}", settings, Recording.Nothing, ensemble =>
                ensemble.Trajectories.Mean("fragments")
            );
    }

    private static void Compare(string settings)
    {
        var euler = Ensemble.PointOf(settings);
        var stabilized = Stabilized(euler);
        var reference = new Ensemble(euler, EulerSeconds, times: MoreForComparison).Trajectories;
        var fast = new Ensemble(stabilized, StabilizedSeconds, times: MoreForComparison).Trajectories;
        string Difference(Func<PointRows, Estimate> measure)
        {
            var ratio = measure(fast).Over(measure(reference));
            return $"{Math.Round(100 * (ratio.Value - 1), 2) + 0.0:+0.00;−0.00;0.00} ± {100 * ratio.Error:0.00}%";
        }
        Console.WriteLine(
            $"| `{settings}` | {stabilized[Parameters.Dt]:G2} | {StabilizedPlan.Stages(stabilized)} | "
                + $"{Difference(rows => rows.Mean("vx_drift"))} | {Difference(rows => rows.Mean("speed"))} | "
                + $"{Difference(rows => rows.Ci())} |"
        );
    }

    private static void Converge(string name, string settings, Recording recording, Func<Ensemble, Estimate> measure)
    {
        var euler = Ensemble.PointOf(settings);
        var stabilized = Stabilized(euler);
        var finer = ((int[])[1, 2, 4, 8]).Select(parts =>
            measure(
                new(stabilized.With((Parameters.Dt, stabilized[Parameters.Dt] / parts)), StabilizedSeconds, recording)
            )
        );
        var estimates = finer.Prepend(measure(new(euler, EulerSeconds, recording)));
        Console.WriteLine(
            $"| {name} | {string.Join(" | ", estimates.Select(estimate => Readable.Estimate(estimate)))} |"
        );
    }

    private static Estimate SquaredTurn(Ensemble ensemble)
    {
        var tracks = ensemble.Of(Tables.Tracks.Table);
        var time = tracks.Column("t");
        var angle = tracks.Column("angle");
        return tracks.Ratio(row => angle(row) * angle(row), row => time(row) > 0 ? 1 : 0);
    }

    private static Point Stabilized(Point point) =>
        point.With((Parameters.Integrator, "stabilized"), (Parameters.Dt, null));
}
