namespace Chemotaxis.Tests;

public class AccumulatorTests
{
    [Fact]
    public void Rows_are_read_in_order_of_replicate_even_if_a_block_has_gaps()
    {
        var all = Make.Rows(Make.Point("cells=1 dt=0.05"), 0, 9)[0];
        var late = all.Where(row => row[0] is 5 or 6);
        var rows = new PointRows(all.Table, [all.Where(row => row[0] is < 5 or > 6), late]);
        Assert.Equal(Enumerable.Range(0, 9), rows.Rows.Select(row => (int)row.Span[0]));
    }

    [Fact]
    public void A_summary_has_the_same_bits_in_any_order_and_grouping()
    {
        var all = Make.Rows(Make.Point("cells=1 regulates=persistence gradient=1 dt=0.05"), 0, 500)[0];
        var whole = Accumulator.Of(all);
        Assert.InRange(whole.Failed, 1, 499);
        for (var seed = 0; seed < 10; seed++)
        {
            var pieces = Enumerable.Range(0, all.Count).Select(row => all[row].ToArray()).ToArray();
            new Random(seed).Shuffle(pieces);
            var sum = pieces
                .Chunk(1 + 7 * seed)
                .Select(chunk => Accumulator.Of(new(all.Table, [.. chunk.SelectMany(row => row)])))
                .Aggregate((a, b) => a + b);
            Assert.Equal(
                Statistic.BuiltIn.Select(statistic => whole[statistic]),
                Statistic.BuiltIn.Select(statistic => sum[statistic])
            );
        }
    }

    [Fact]
    public void A_tiny_spread_on_a_large_mean_is_not_lost()
    {
        double[] Row(double vx) => [0, 0, vx, 0, vx, 0, 0, 0, 0, 1, 1];
        var accumulator = Accumulator.Of(
            new(Tables.Trajectories, [.. Row(1e9 - 1 / 1024.0), .. Row(1e9 + 1 / 1024.0)])
        );
        Assert.Equal(new Estimate(1e9, 1 / 1024.0), accumulator[Statistic.Vx]);
        Assert.Equal(new Estimate(1, 0), accumulator[Statistic.Ci]);
    }

    [Fact]
    public void The_bootstrap_agrees_with_the_plain_standard_error()
    {
        var rows = Make.Rows(Make.Point("cells=2 integrator=stabilized"), 0, 2000);
        var (bootstrap, plain) = (
            Report.Estimates.Ci(new(Tables.Trajectories, rows)),
            Accumulator.Of(rows[0])[Statistic.Ci].Value
        );
        Assert.Equal(plain.Value, bootstrap.Value, 12);
        Assert.InRange(bootstrap.Error.Value / plain.Error.Value, 0.85, 1.15);
    }

    [Fact]
    public void A_set_of_replicates_behaves_like_a_set()
    {
        var (random, runs, plain) = (new Random(1), new ReplicateSet(), new HashSet<int>());
        for (var step = 0; step < 300; step++)
        {
            var first = random.Next(1000);
            var run = new Replicates(first, first + random.Next(1, 12));
            var members = Enumerable.Range(run.First, run.Count).ToList();
            Assert.Equal(
                members.Except(plain),
                runs.Missing(run).SelectMany(gap => Enumerable.Range(gap.First, gap.Count))
            );
            Assert.Equal(plain.IsSupersetOf(members), runs.Contains(run));
            runs.Add(run);
            plain.UnionWith(members);
            Assert.Equal(plain.Count, runs.Count);
        }
    }
}
