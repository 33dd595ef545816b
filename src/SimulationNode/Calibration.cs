using System.Diagnostics;

namespace Chemotaxis.SimulationNode;

/// <summary>Times a moment of real work, to turn estimated seconds into this machine's.</summary>
internal static class Calibration
{
    private const double TrialSeconds = 0.06;
    private const int Trials = 3, MostCells = 20_000;

    /// <summary>Real over estimated time, for a few points picked in proportion to their cost.</summary>
    public static double Slowdown(IEnumerable<(Point Point, int Replicates)> work)
    {
        var total = 0.0;
        var marks = work.Where(each => each.Point.Cells <= MostCells)
            .Select(each => (Work: each, UpTo: total += Cost.Seconds(each.Point, each.Replicates))).ToList();
        return marks.Count == 0 ? 1
            : Enumerable.Range(0, Trials).Select(k => marks.Find(mark => mark.UpTo >= (k + 0.5) / Trials * total).Work)
                .Average(each => Time(each.Point, each.Replicates));
    }

    private static double Time(Point point, int replicates)
    {
        var (count, steps, rows) = (Math.Min(replicates, Tiling.TileSize(point)), TimeGrid.Of(point).Steps, new RowBuffer());
        var perStep = Cost.Seconds(point, count) / steps;
        var simulation = new Simulation(new(point, Seed: 0, Recording.Nothing), count, rows);
        // The first steps compile the kernels.
        simulation.Begin(0);
        simulation.Advance(2);
        var (clock, taken) = (Stopwatch.StartNew(), 0L);
        while (clock.Elapsed.TotalSeconds < TrialSeconds)
        {
            if (simulation.Finished) simulation.Begin(0);
            var from = simulation.Step;
            simulation.Advance((long)Math.Max(1, TrialSeconds / 10 / perStep));
            taken += simulation.Step - from;
        }
        return taken == 0 ? 1 : clock.Elapsed.TotalSeconds / (taken * perStep);
    }
}
