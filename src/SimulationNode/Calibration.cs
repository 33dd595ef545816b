using System.Diagnostics;

namespace Chemotaxis.SimulationNode;

/// <summary>Times a moment of real work, to turn estimated seconds into this machine's.</summary>
internal static class Calibration
{
    private const double TrialSeconds = 0.06;
    private const int Trials = 3,
        MostCells = 20_000;

    /// <summary>Real over estimated time, for a few points picked in proportion to their cost.</summary>
    public static double Slowdown(
        IEnumerable<(Point Point, int Replicates)> work,
        IReadOnlyList<Observable> observables
    )
    {
        var timed = work.Where(each => each.Point.Cells <= MostCells).ToList();
        var costs = timed.ConvertAll(each => Cost.Seconds(each.Point, each.Replicates));
        double Trial(int number)
        {
            var ahead = (number + 0.5) / Trials * costs.Sum();
            var index = 0;
            for (; index < costs.Count - 1 && ahead > costs[index]; index++)
                ahead -= costs[index];
            return Time(timed[index].Point, timed[index].Replicates, observables);
        }
        return timed.Count == 0 ? 1 : Enumerable.Range(0, Trials).Average(Trial);
    }

    private static double Time(Point point, int replicates, IReadOnlyList<Observable> observables)
    {
        var count = Tiling.Of(point).Next(replicates);
        var steps = TimeGrid.Of(point).Steps;
        var rows = new RowBuffer();
        var perStep = Cost.Seconds(point, count) / steps;
        var simulation = new Simulation(
            new(point, Seed: 0, Recording.Nothing with { Observables = observables }),
            count,
            rows
        );
        // The first steps compile the kernels.
        simulation.Begin(0);
        simulation.Advance(2);
        var clock = Stopwatch.StartNew();
        var taken = 0L;
        while (clock.Elapsed.TotalSeconds < TrialSeconds)
        {
            if (simulation.Finished)
                simulation.Begin(0);
            var from = simulation.Step;
            simulation.Advance((long)Math.Max(1, TrialSeconds / 10 / perStep));
            taken += simulation.Step - from;
        }
        return taken == 0 ? 1 : clock.Elapsed.TotalSeconds / (taken * perStep);
    }
}
