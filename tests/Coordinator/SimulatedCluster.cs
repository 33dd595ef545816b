using Chemotaxis.Coordinator;
using Chemotaxis.Protocol;

namespace Chemotaxis.Tests;

/// <summary>
/// Drives the real scheduler with simulated nodes, on a simulated clock and over a network that misbehaves as told.
/// </summary>
internal sealed class SimulatedCluster(int seed)
{
    private const double NoticedAfter = 6;

    private readonly PriorityQueue<Action, double> events = new();
    private readonly Dictionary<string, (double Seconds, int Tile)> costs = [];
    private readonly List<Node> alive = [];
    private Scheduler<Node> scheduler;

    public Random Random { get; } = new(seed);
    public double Loss { get; init; }
    public double Repeats { get; init; }
    public double MostDelay { get; init; } = 0.002;
    public bool ChecksInvariants { get; init; }

    public double Now { get; private set; }

    /// <summary>Every run of replicates that the scheduler called new.</summary>
    public List<Batch> Committed { get; } = [];

    /// <summary>Thread-seconds that nodes were alive for, and those that went into committed work.</summary>
    public (double Alive, double Useful) Time { get; private set; }

    private Scheduler<Node> Scheduler => scheduler ??= new(new(), leaseGraceSeconds: 30);

    public void Add(Batch batch, double secondsEach, int tile)
    {
        costs[batch.PointId] = (secondsEach, tile);
        Scheduler.Add(batch, secondsEach, new(tile));
    }

    /// <summary>A node that dies after a random life is replaced by another like it.</summary>
    public void AddNode(int threads, double speed, double meanLife = double.PositiveInfinity)
    {
        var node = new Node(threads, speed);
        alive.Add(node);
        Heartbeat(node);
        After(-meanLife * Math.Log(1 - Random.NextDouble()), () =>
        {
            alive.Remove(node);
            node.IsDead = true;
            After(NoticedAfter + MostDelay, () => Scheduler.OnNodeLost(node));
            AddNode(threads, speed, meanLife);
        });
    }

    /// <summary>Takes a node for lost although it is alive.</summary>
    public void SuspectSomeone(double after) =>
        After(after, () => Scheduler.OnNodeLost(alive[Random.Next(alive.Count)]));

    public void Run(double mostSeconds)
    {
        Tick();
        while (!Scheduler.IsFinished && events.TryDequeue(out var happen, out var time))
        {
            Assert.True((Now = time) < mostSeconds, "The campaign never ends.");
            happen();
            foreach (var order in Scheduler.TakeOrders())
                Send(() => Obey(order));
            if (ChecksInvariants)
                Scheduler.CheckInvariants();
        }
    }

    private void Tick()
    {
        Scheduler.Dispatch(Now);
        Time = (Time.Alive + 0.25 * alive.Sum(node => node.Threads), Time.Useful);
        After(0.25, Tick);
    }

    private void Heartbeat(Node node)
    {
        if (node.IsDead)
            return;
        Held[] holding = [.. node.Jobs.Keys.Select(job => new Held(job, 0))];
        Send(() => Scheduler.OnRequest(node, node.Threads, node.Speed, holding, Now));
        After(0.5, () => Heartbeat(node));
    }

    private void Obey(Order<Node> order)
    {
        var node = order.Node;
        if (order.Batch is not { } batch)
            node.Jobs.Remove(order.Job);
        else if (node.Jobs.TryAdd(order.Job, batch))
            node.Waiting.Enqueue(order.Job);
        node.Running.RemoveWhere(job => !node.Jobs.ContainsKey(job));
        while (node.Running.Count < node.Threads && node.Waiting.TryDequeue(out var job))
            if (node.Jobs.ContainsKey(job) && node.Running.Add(job))
                Compute(node, job);
    }

    /// <summary>Delivers a job's tiles about once a second, as a real node does.</summary>
    private void Compute(Node node, long job)
    {
        var (pointId, (first, end)) = node.Jobs[job];
        var (seconds, tile) = costs[pointId];
        var chunk = new Batch(
            pointId,
            new(first, (int)Math.Min(end, first + tile * Math.Ceiling(node.Speed / seconds / tile)))
        );
        After(chunk.Replicates.Count * seconds / node.Speed, () =>
        {
            if (node.IsDead || !node.Running.Contains(job))
                return;
            Send(() =>
            {
                var fresh = Scheduler.OnFinished(node, job, chunk, Now);
                Committed.AddRange(fresh.Select(run => new Batch(pointId, run)));
                Time = (Time.Alive, Time.Useful + fresh.Sum(run => run.Count) * seconds / node.Speed);
            });
            node.Jobs[job] = new(pointId, new(chunk.Replicates.End, end));
            if (chunk.Replicates.End < end)
                Compute(node, job);
            else
                Obey(new(node, job, null));
        });
    }

    private void Send(Action arrive)
    {
        for (
            var copies =
                Random.NextDouble() < Loss ? 0
                : Random.NextDouble() < Repeats ? 2
                : 1;
            copies > 0;
            copies--
        )
            After(Random.NextDouble() * MostDelay, arrive);
    }

    private void After(double seconds, Action happen) => events.Enqueue(happen, Now + seconds);

    private sealed class Node(int threads, double speed)
    {
        public int Threads => threads;
        public double Speed => speed;
        public bool IsDead { get; set; }
        public Dictionary<long, Batch> Jobs { get; } = [];
        public Queue<long> Waiting { get; } = new();
        public HashSet<long> Running { get; } = [];
    }
}
