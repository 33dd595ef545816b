using Chemotaxis.Coordinator;
using Chemotaxis.Protocol;

namespace Chemotaxis.Tests;

public class NodeLossTests
{
    private const long Gigabyte = 1L << 30;

    private CampaignState<int> state = StateOf(cells: 1_000_000);

    [Fact]
    public void A_large_job_that_kills_each_node_as_it_starts_is_counted() =>
        Assert.Equal([1, 2, 3], Enumerable.Range(0, 3).Select(node => Lose(node, Report())));

    [Fact]
    public void So_is_one_whose_node_was_short_of_memory() =>
        Assert.Equal(1, Lose(0, Report(progress: 1, limit: Gigabyte)));

    [Fact]
    public void Preemption_and_time_limits_never_count()
    {
        Assert.Equal(0, Lose(0, Report(progress: 1)));
        Assert.Equal(0, Lose(1, Report(limit: Gigabyte) with { Threads = 0 }));
        state = StateOf(cells: 1000);
        Assert.Equal(0, Lose(0, Report()));
    }

    [Fact]
    public void A_node_that_returns_and_a_checkpoint_each_clear_the_count()
    {
        Assert.Equal([1, 1, 2], [Lose(0, Report()), Lose(0, Report()), Lose(1, Report())]);
        var tile = Assert.Single(state.Goals.Missing(new()));
        Assert.True(state.OnCheckpoint(0, new(tile, 0, [])));
        Assert.Equal(1, Lose(2, Report()));
    }

    private static CampaignState<int> StateOf(int cells) =>
        new(Make.Campaign($"replicates = 1\n[model]\ncells = {cells}"), new(), Accumulators.Empty, [], 0);

    private static RequestWork Report(double progress = 0, long limit = 64 * Gigabyte) =>
        new("node", 1, [new(0, progress)], default, new(Gigabyte, limit));

    private int Lose(int node, RequestWork last)
    {
        state.OnRequest(node, Report() with { Holding = [] }, 0);
        state.OnRequest(node, last, 0);
        var count = state.SuspectsInLossOf(node).Sum(suspect => suspect.Losses);
        state.OnGone(node, "unreachable", 0);
        return count;
    }
}
