using Akka.Actor;
using Chemotaxis.Coordinator;
using Chemotaxis.Protocol;

namespace Chemotaxis.Tests;

/// <summary>The test plays a node, against a real folder.</summary>
public class CoordinatorActorTests : ActorTest
{
    private static readonly RequestWork Request = new("test", Threads: 1, [], default);

    private readonly ResultsFolder folder = new(Directory.CreateTempSubdirectory().FullName);
    private readonly Congestion congestion = new();
    private FolderLease lease;
    private OpenFolder open;
    private RunHandle handle;

    [Fact]
    public async Task Rows_are_acknowledged_stored_once_and_published()
    {
        var coordinator = Start("replicates = 4\n" + Make.Tiny);
        coordinator.Tell(Request);
        var job = ExpectMsg<RunJob>();
        var (half, whole) = (Make.Chunk(job.Spec.Point, 0, 2), Make.Chunk(job.Spec.Point, 0, 4));
        foreach (var chunk in (ResultChunk[])[half, half, whole])
        {
            coordinator.Tell(new StoreChunk(job.Job, chunk));
            ExpectMsg(new ChunksStored(chunk.Bytes));
        }
        Assert.Equal(4, Assert.Single(await handle.Ended.Task).Replicates);
        Assert.Equal(4, Duck.Number($"select count(*) from '{folder.Of(Tables.Trajectories)}/*.parquet'"));
    }

    [Fact]
    public void A_lost_nodes_job_goes_on_elsewhere_from_its_checkpoint()
    {
        var coordinator = Start("replicates = 1\n" + Make.Tiny);
        coordinator.Tell(Request);
        var job = ExpectMsg<RunJob>();
        coordinator.Tell(CheckpointOf(job, bytes: 10));
        ExpectMsg<ChunksStored>();
        coordinator.Tell(new NodeLost());
        var other = CreateTestProbe();
        coordinator.Tell(Request, other);
        Assert.Equal(7, other.ExpectMsg<RunJob>().Checkpoint.Step);
    }

    [Fact]
    public void A_stop_lifts_the_back_pressure()
    {
        var coordinator = Start("replicates = 1\n" + Make.Tiny);
        coordinator.Tell(Request);
        var job = ExpectMsg<RunJob>();
        // A flush that is told as negative leaves the bytes of a slow disk standing.
        coordinator.Tell(new StoreActor.Flushed(-(1L << 30)));
        AwaitCondition(() => congestion.IsOn);
        coordinator.Tell(new CoordinatorActor.Stop());
        coordinator.Tell(CheckpointOf(job, bytes: 1 << 20));
        ExpectMsg<ChunksStored>();
        Assert.False(congestion.IsOn);
    }

    [Fact]
    public async Task A_job_that_kills_three_nodes_ends_the_run_by_name()
    {
        var coordinator = Start("replicates = 1\n[model]\ncells = 200000");
        foreach (var node in Enumerable.Range(0, 3).Select(_ => CreateTestProbe()))
        {
            coordinator.Tell(Request, node);
            node.ExpectMsg<RunJob>();
            coordinator.Tell(new NodeLost(), node);
        }
        var fault = await Assert.ThrowsAsync<RunFailedException>(() => handle.Ended.Task);
        Assert.Matches("3 nodes have died on replicate 0 of point p.* 200,000 cells.*--mem", fault.Message);
    }

    [Fact]
    public void The_router_introduces_its_nodes_to_each_new_campaign_and_answers_them_between_two()
    {
        var router = Sys.ActorOf<NodeRouterActor>();
        router.Tell(Request);
        var late = new ResultChunk(new("p", new(0, 1)), 0, []);
        router.Tell(new StoreChunk(0, late));
        ExpectMsg(new ChunksStored(late.Bytes));
        var campaign = CreateTestProbe();
        router.Tell(new NodeRouterActor.Serve(campaign));
        campaign.ExpectMsgFrom(TestActor, Request);
    }

    [Fact]
    public void A_campaign_that_ends_after_the_next_has_begun_leaves_it_the_nodes()
    {
        var router = Sys.ActorOf<NodeRouterActor>();
        var earlier = CreateTestProbe();
        var later = CreateTestProbe();
        Watch(earlier);
        router.Tell(new NodeRouterActor.Serve(earlier));
        router.Tell(new NodeRouterActor.Serve(later));
        router.Tell(new NodeRouterActor.Dismiss(earlier));
        router.Tell(Request);
        later.ExpectMsgFrom(TestActor, Request);
        ExpectTerminated(earlier);
    }

    protected override void AfterAll()
    {
        Shutdown();
        open?.Dispose();
        lease?.Dispose();
        Directory.Delete(folder.Root, recursive: true);
        base.AfterAll();
    }

    private static StoreChunk CheckpointOf(RunJob job, int bytes) =>
        new(
            job.Job,
            new(new(job.Spec.Point.Id, job.Replicates), 0, [], new(job.Replicates, Step: 7, Time: 0.1, new byte[bytes]))
        );

    private IActorRef Start(string text)
    {
        var campaign = Make.Campaign(text);
        var options = new RunOptions(new(_ => { }));
        lease = FolderLease.Take(folder);
        open = FolderSetup.Open(lease, campaign, null, options.Log, default);
        var state = new CampaignState<IActorRef>(campaign, open.Done, open.Accumulators, [], firstJob: 0);
        handle = new(new(RunStatus.Starting, open.Points, state.Accumulators));
        return Sys.ActorOf(
            Props.Create<CoordinatorActor>(
                new CoordinatorActor.Setup(state, open, options, congestion, handle, default)
            )
        );
    }
}
