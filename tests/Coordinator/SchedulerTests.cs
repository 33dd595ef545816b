using Chemotaxis.Coordinator;

namespace Chemotaxis.Tests;

public class SchedulerTests(ITestOutputHelper output)
{
    [Fact]
    public void Every_trajectory_is_committed_once_though_messages_are_lost_repeated_and_reordered()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var cluster = new SimulatedCluster(seed)
            {
                Loss = seed % 4 * 0.1,
                Repeats = seed % 3 * 0.2,
                MostDelay = seed % 5 * 1.5,
                ChecksInvariants = true,
            };
            var random = cluster.Random;
            List<Batch> wanted =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 5))
                    .Select(point => new Batch($"p{point}", new(random.Next(5), random.Next(5, 300)))),
            ];
            foreach (var batch in wanted)
                cluster.Add(batch, Math.Pow(10, random.Next(-4, 1)), random.GetItems<int>([1, 8, 64], 1)[0]);
            for (var node = random.Next(1, 6); node > 0; node--)
                cluster.AddNode(random.Next(1, 4), 0.2 + 2 * random.NextDouble(), meanLife: 200);
            for (var suspicion = 0; suspicion < 5; suspicion++)
                cluster.SuspectSomeone(after: 60 * random.NextDouble());
            cluster.Run(mostSeconds: 50_000);
            Assert.Equal(wanted, new Coverage(cluster.Committed).Batches);
            Assert.Equal(
                wanted.Sum(batch => batch.Replicates.Count),
                cluster.Committed.Sum(batch => batch.Replicates.Count)
            );
        }
    }

    [Fact]
    public void A_thousand_nodes_that_come_and_go_are_kept_busy()
    {
        var cluster = new SimulatedCluster(1) { MostDelay = 0.02 };
        for (var point = 0; point < 40; point++)
            cluster.Add(new($"p{point}", new(0, 1_000_000)), 0.001 * (1 + point), 8);
        for (var node = 0; node < 1000; node++)
            cluster.AddNode(threads: 4, speed: 0.5 + cluster.Random.NextDouble(), meanLife: 300);
        cluster.Run(mostSeconds: 1000);
        output.WriteLine(
            $"{cluster.Time.Useful / cluster.Time.Alive:P1} of the threads' time went into committed work, over {cluster.Now:0} s."
        );
        Assert.InRange(cluster.Time.Useful / cluster.Time.Alive, 0.95, 1.01);
    }

    [Fact]
    public void A_straggler_is_overtaken_by_a_copy()
    {
        var cluster = new SimulatedCluster(1) { ChecksInvariants = true };
        cluster.Add(new("p", new(0, 4)), 10, 1);
        cluster.AddNode(1, speed: 0.001);
        cluster.AddNode(1, speed: 1);
        cluster.Run(mostSeconds: 60);
        Assert.Equal(4, cluster.Committed.Count);
    }

    [Fact]
    public void Only_its_own_failures_count_against_a_job()
    {
        var scheduler = new Scheduler<int>(new());
        scheduler.Add(new("p", new(0, 1)), 1, new(1));
        long Granted(int node)
        {
            scheduler.OnRequest(node, 1, 1, [], 0);
            return Assert.Single(scheduler.TakeOrders()).Job;
        }
        for (var node = 0; node < 20; scheduler.OnNodeLost(node++))
            Assert.Equal(0, Granted(node));
        Assert.Equal(
            [null, null, new Batch("p", new(0, 1))],
            Enumerable.Range(0, 3).Select(_ => scheduler.OnJobFailed(99, Granted(99)))
        );
    }

    [Fact]
    public void A_node_that_fails_at_everything_is_passed_over_while_a_sound_one_works()
    {
        var scheduler = new Scheduler<string>(new());
        scheduler.Add(new("p", new(0, 1000)), 1, new(1));
        var (failures, now) = (0, 0.0);
        scheduler.OnRequest("sound", 1, 1, [], now);
        scheduler.OnRequest("unhealthy", 1, 1, [], now);
        for (; !scheduler.IsFinished; scheduler.Dispatch(now += 10))
        {
            Assert.InRange(now, 0, 20_000);
            foreach (var (node, job, batch) in scheduler.TakeOrders())
            {
                if (node == "sound")
                    scheduler.OnFinished(node, job, batch.Value, now);
                else
                    Assert.Equal(
                        (null, true),
                        (scheduler.OnJobFailed(node, job), ++failures <= Scheduler<string>.MostFailures)
                    );
            }
        }
        Assert.Equal(Scheduler<string>.MostFailures, failures);
    }

    [Theory]
    [InlineData(1, 16)]
    [InlineData(3, 8)]
    [InlineData(4, 1)]
    public void A_tile_is_split_among_idle_threads_but_not_into_nearly_empty_vectors(int threads, int replicates)
    {
        var backlog = new Backlog();
        backlog.Add(new("dear", new(0, 16)), 60, new(Size: 16, Fewest: 5));
        Assert.Equal(replicates, backlog.Cut(threads).Batch.Replicates.Count);
    }

    [Fact]
    public void Batches_are_cut_lazily_and_by_cost()
    {
        var backlog = new Backlog();
        backlog.Add(new("cheap", new(0, 1_000_000_000)), 1e-6, new(128));
        backlog.Add(new("dear", new(0, 100)), 60, new(8));
        Assert.Equal(
            [199_936, 8, 199_936],
            Enumerable.Range(0, 3).Select(_ => backlog.Cut(threads: 4).Batch.Replicates.Count)
        );
    }
}
