using System.Diagnostics;

namespace Chemotaxis.Tests;

/// <summary>
/// Sizes the work that a test must catch in the act. Machines differ tenfold, and no test asserts a time.
/// </summary>
internal static class Pace
{
    /// <summary>This machine's time over the one that <see cref="Cost"/> expects.</summary>
    private static readonly Lazy<double> Slowdown = new(() =>
    {
        var point = Make.Point("cells=19 duration=1");
        double Seconds(int trial)
        {
            var clock = Stopwatch.StartNew();
            Make.Rows(point, 0, 8);
            return clock.Elapsed.TotalSeconds;
        }
        return Enumerable.Range(0, 5).Min(Seconds) / Cost.Seconds(point, 8);
    });

    /// <summary>
    /// How many of something take about so many seconds of one thread, if each is this campaign's replicate.
    /// </summary>
    public static int Times(string campaign, double seconds) =>
        (int)
            Math.Ceiling(
                seconds / Slowdown.Value / Make.Campaign(campaign).Points.Sum(planned => Cost.Seconds(planned.Point))
            );

    /// <summary>The replicates of <see cref="Make.Mixed"/> that take about so many seconds.</summary>
    public static int Replicates(double seconds) => Times(Make.Mixed(1), seconds);
}
