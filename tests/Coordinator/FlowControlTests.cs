using Chemotaxis.Coordinator;

namespace Chemotaxis.Tests;

public class FlowControlTests
{
    private static readonly ResultChunk Megabyte = new(
        new("p", new(0, 1)),
        0,
        [new(Tables.Trajectories, new double[1 << 17])]
    );

    private readonly FlowControl flow = new();

    [Fact]
    public void Old_rows_are_sealed_with_a_summary_and_a_full_segment_without_one()
    {
        flow.OnReceived(Megabyte, hasFreshRows: true, now: 0);
        Assert.Null(flow.Due(() => Accumulators.Empty, now: 39));
        Assert.Equal(new StoreActor.Seal(Accumulators.Empty, 1 << 20), flow.Due(() => Accumulators.Empty, now: 40));
        Assert.Null(flow.Due(() => Accumulators.Empty, now: 1000));
        for (var k = 0; k < 64; k++)
            flow.OnReceived(Megabyte, hasFreshRows: true, now: 1000);
        Assert.Equal(new StoreActor.Seal(null, 64 << 20), flow.Due(() => Accumulators.Empty, now: 1001));
    }

    [Fact]
    public void Nodes_are_held_back_while_too_much_is_unflushed_or_unpublished()
    {
        for (var k = 0; k < 1025; k++)
            flow.OnReceived(Megabyte, hasFreshRows: true, now: 0);
        Assert.True(flow.IsCongested);
        flow.OnFlushed(1025 * Megabyte.Bytes);
        Assert.False(flow.IsCongested);
        var seal = flow.Due(() => Accumulators.Empty, now: 0);
        Assert.True(flow.IsCongested);
        flow.OnPublished(seal.Bytes);
        Assert.False(flow.IsCongested);
    }
}
