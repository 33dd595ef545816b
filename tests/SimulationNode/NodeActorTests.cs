using Akka.Actor;
using Chemotaxis.Protocol;
using Chemotaxis.SimulationNode;

namespace Chemotaxis.Tests;

/// <summary>The test plays the coordinator.</summary>
public class NodeActorTests : ActorTest
{
    private static readonly SimulationSpec Short = new(Make.Point("cells=2 duration=0.1"), 1, Recording.Nothing);
    private static readonly SimulationSpec Endless = new(
        Make.Point("cells=2 gradient=0 duration=1e6"),
        1,
        Recording.Nothing
    );

    private readonly IActorRef node;

    public NodeActorTests() => node = Sys.ActorOf(NodeActor.Props(TestActor, "test", threads: 1));

    [Fact]
    public void It_asks_for_work_and_delivers_the_rows()
    {
        Assert.Equal(1, ExpectMsg<RequestWork>().Threads);
        node.Tell(new RunJob(5, Short, new(2, 6), new Tiling(8), CheckpointEvery: 30));
        Assert.Equal(Make.Bits(Make.Rows(Short.Point, 2, 4)), Make.Bits(Next<StoreChunk>().Chunk.Rows));
    }

    [Fact]
    public void A_dropped_job_makes_way_for_the_next()
    {
        node.Tell(new RunJob(1, Endless, new(0, 1), new Tiling(8), CheckpointEvery: 1e6));
        node.Tell(new RunJob(2, Short, new(0, 1), new Tiling(8), CheckpointEvery: 1e6));
        node.Tell(new DropJob(1));
        Assert.Equal(2, Next<StoreChunk>().Job);
    }

    [Fact]
    public void It_says_that_it_is_leaving_and_leaves_only_once_its_checkpoint_is_stored()
    {
        node.Tell(new RunJob(1, Endless, new(0, 1), new Tiling(8), CheckpointEvery: 1e6));
        FishForMessage<RequestWork>(request => request.Holding is [{ Seconds: > 0 }]);
        node.Tell(new HandBack());
        FishForMessage<RequestWork>(request => request.Threads == 0);
        var chunk = Next<StoreChunk>().Chunk;
        Assert.True(chunk.Checkpoint.Step > 0);
        ExpectMsg<RequestWork>();
        node.Tell(new ChunksStored(chunk.Bytes));
        Next<NodeLeft>();
    }

    [Fact]
    public void A_job_that_throws_is_reported()
    {
        var foreign = new Checkpoint(new(0, 1), 1, 0.1, [1, 2, 3]);
        node.Tell(new RunJob(1, Short, new(0, 1), new Tiling(8), CheckpointEvery: 30, foreign));
        Assert.Contains("checkpoint", Next<JobFailed>().Cause);
    }

    private T Next<T>() => Assert.IsType<T>(FishForMessage(message => message is not RequestWork));
}
