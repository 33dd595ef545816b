using Chemotaxis.Coordinator;

namespace Chemotaxis.Tests;

public class PrecisionTests
{
    private const string Lone = "[model]\ncells = 1\ndt = 0.05\nduration = 1\n";

    [Theory]
    [InlineData(2, 0.12)]
    [InlineData(32, 0.05)]
    public void Intervals_keep_their_coverage_and_targets_are_not_far_overshot(int start, double target)
    {
        // A lone cell's mean velocity is zero.
        List<Estimate> estimates =
        [
            .. Enumerable
                .Range(0, 1000)
                .Select(seed =>
                    Grow(Campaign(seed, start, target), new(), Accumulators.Empty, new(seed))[Statistic.Vx].Value
                ),
        ];
        Assert.All(estimates, estimate => Assert.InRange(estimate.Error.Value, 0, target));
        Assert.InRange(estimates.Average(estimate => estimate.Error.Value), 0.85 * target, target);
        Make.AssertNear(
            0.95,
            Make.MeanOf(estimates.Select(estimate => Math.Abs(estimate.Value) < 1.96 * estimate.Error ? 1.0 : 0))
        );
    }

    [Fact]
    public void Neither_the_schedule_nor_an_earlier_looser_target_changes_where_a_point_stops()
    {
        var tight = Campaign(1, 10, 0.03);
        var fresh = Grow(tight, new(), Accumulators.Empty, new(0));
        for (var schedule = 1; schedule < 10; schedule++)
        {
            var done = new Coverage();
            var before = Grow(Campaign(1, 10, 0.1), done, Accumulators.Empty, new(schedule), mostLegs: 3 * schedule);
            var resumed = Grow(
                tight,
                done,
                new(Accumulators.Empty.ByPoint.Add(tight.Points[0].Point.Id, before)),
                new(schedule)
            );
            Assert.Equal((fresh.Count, fresh[Statistic.Ci]), (resumed.Count, resumed[Statistic.Ci]));
        }
    }

    [Fact]
    public void A_point_stops_at_the_most_replicates() =>
        Assert.Equal(5000, Grow(Campaign(1, 10, 1e-9), new(), Accumulators.Empty, new(0)).Count);

    private static Campaign Campaign(int seed, int start, double target) =>
        Make.Campaign(
            $"seed = {seed}\nreplicates = {start}\n{Lone}[precision]\nvx_se = {target}\nmax_replicates = 5000"
        );

    /// <summary>Finishes what the goals ask for, in random pieces and in random order.</summary>
    private static Accumulator Grow(
        Campaign campaign,
        Coverage done,
        Accumulators accumulators,
        Random random,
        int mostLegs = int.MaxValue
    )
    {
        var (point, goals) = (campaign.Points[0].Point, new Goals(campaign, done, accumulators));
        for (var chunks = 0; chunks < mostLegs && goals.Missing(done).ToList() is { Count: > 0 } missing; chunks++)
        {
            var run = missing[random.Next(missing.Count)].Replicates;
            var piece = run with { First = random.Next(2) == 0 ? run.First : random.Next(run.First, run.End) };
            done.Add(new(point.Id, piece));
            accumulators = accumulators.Add(
                point.Id,
                Make.Rows(point, piece.First, piece.Count, seed: campaign.Seed)[0]
            );
            goals.Raise(point.Id, accumulators[point.Id]);
        }
        return accumulators[point.Id];
    }
}
