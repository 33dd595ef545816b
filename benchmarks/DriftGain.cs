using System.Diagnostics;

namespace Chemotaxis.Benchmarks;

/// <summary>The CPU time that brings the mean velocity to a standard error of 1%, with vx and with vx_drift.</summary>
internal static class DriftGain
{
    private static readonly string[] Cases =
    [
        "cells=2",
        "cells=7",
        "preset=nonrigid cells=2",
        "preset=nonrigid cells=7",
        "preset=nonrigid cells=37",
    ];

    public static void Print()
    {
        Console.WriteLine(
            "| Point | Trajectories with vx | CPU | With vx_drift | CPU | Ratio of variances |\n|---|---|---|---|---|---|"
        );
        foreach (var settings in Cases)
        {
            var point = Ensemble.PointOf(settings);
            var clock = Stopwatch.StartNew();
            List<Trajectory> all = [.. Simulator.Run(point, 16 * (int)(3 / Cost.Seconds(point, 16)))];
            var secondsEach = clock.Elapsed.TotalSeconds / all.Count;
            var target = 0.01 * all.Average(each => each.Drift.X);
            double Needed(Func<Trajectory, double> value) =>
                MathNet.Numerics.Statistics.Statistics.Variance(all.Select(value)) / (target * target);
            string Price(double needed) => $"{Math.Ceiling(needed):N0} | {Math.Ceiling(needed) * secondsEach:G2} s";
            var plain = Needed(each => each.Velocity.X);
            var drift = Needed(each => each.Drift.X);
            Console.WriteLine(
                $"| `{settings}` | {Price(plain)} | {Price(drift)} | {Readable.Number(Scales.Tidy(plain / drift, 2))} |"
            );
        }
    }
}
