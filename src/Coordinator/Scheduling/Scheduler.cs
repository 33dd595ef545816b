namespace Chemotaxis.Coordinator;

/// <summary>Tells a node to run a job's unfinished replicates or, without any, to drop it.</summary>
internal readonly record struct Order<TNode>(TNode Node, long Job, Batch? Batch);

/// <summary>
/// Decides who runs what. Work is handed out at least once and counted once, whatever messages are lost, repeated or
/// late. It has no clock, network or files: events come in as calls, and orders are taken out.
/// </summary>
/// <param name="firstJob">
/// Jobs are numbered from here, so that a node's late word about an earlier campaign is known as such.
/// </param>
/// <param name="leaseGraceSeconds">
/// A job that its node does not report after this long never got there. A large checkpoint can take minutes.
/// </param>
internal sealed class Scheduler<TNode>(Coverage done, long firstJob = 0, double leaseGraceSeconds = 600)
    where TNode : notnull
{
    public const int MostFailures = 3,
        MostCopies = 3;

    /// <summary>Short jobs wait on the node, so that no thread idles for a round trip.</summary>
    private const int MostJobsPerThread = 2048;

    private readonly Backlog backlog = new();
    private readonly Dictionary<long, Job> open = [];
    private readonly Queue<Job> unheld = new();
    private readonly Dictionary<TNode, Node> nodes = [];
    private List<Order<TNode>> orders = [];
    private int threads;

    public long NextJob { get; private set; } = firstJob;
    public bool IsFinished => open.Count == 0 && backlog.IsEmpty;

    /// <summary>While this is set, nothing is handed out.</summary>
    public bool IsPaused { get; set; }

    /// <summary>The estimated work that remains, on one core.</summary>
    public double SecondsLeft => backlog.Seconds + open.Values.Sum(job => Math.Max(0, job.Seconds - job.SecondsInHand));

    public int JobsOn(TNode node) => nodes.GetValueOrDefault(node)?.Leases.Count ?? 0;

    /// <summary>The jobs that a node has a thread for: it takes them in the order in which it got them.</summary>
    public IEnumerable<(long Job, Batch Batch)> RunningOn(TNode id) =>
        nodes.TryGetValue(id, out var node)
            ? node
                .Leases.OrderBy(lease => lease.Value)
                .Take(node.Threads)
                .Select(lease => (lease.Key.Id, lease.Key.Batch))
            : [];

    public void Add(Batch batch, double secondsEach, Tiling tiling) => backlog.Add(batch, secondsEach, tiling);

    /// <summary>Adds a tile that has a checkpoint, and so must be run as it is.</summary>
    public void AddWhole(Batch tile, double secondsEach) => unheld.Enqueue(Open(tile, secondsEach));

    public List<Order<TNode>> TakeOrders()
    {
        var taken = orders;
        orders = [];
        return taken;
    }

    /// <param name="speed">Estimated seconds of work that one of its threads does in a second.</param>
    public void OnRequest(TNode id, int nodeThreads, double speed, IReadOnlyList<Held> holding, double now)
    {
        if (!nodes.ContainsKey(id))
            nodes[id] = new(id);
        var node = nodes[id];
        threads = threads + nodeThreads - node.Threads;
        node.Threads = nodeThreads;
        node.Speed = speed;
        foreach (var held in holding)
        {
            if (!open.TryGetValue(held.Job, out var job))
            {
                orders.Add(new(id, held.Job, null));
                continue;
            }
            // A node that was taken for lost is still at work on this.
            if (!node.Leases.ContainsKey(job))
                Lease(node, job, now);
            job.SecondsInHand = Math.Max(job.SecondsInHand, held.Seconds);
        }
        foreach (
            var (job, _) in node
                .Leases.Where(lease =>
                    now - lease.Value > leaseGraceSeconds && holding.All(held => held.Job != lease.Key.Id)
                )
                .ToList()
        )
            Release(node, job);
        Feed(node, now);
    }

    /// <summary>Returns the replicates that were not done before, which are the ones to store.</summary>
    public List<Replicates> OnFinished(TNode from, long jobId, Batch batch, double now)
    {
        if (
            !open.TryGetValue(jobId, out var job)
            || job.Batch.PointId != batch.PointId
            || !job.Batch.Replicates.Contains(batch.Replicates)
        )
            return [];
        nodes.GetValueOrDefault(from)?.FailuresInARow = 0;
        var fresh = done.Missing(batch);
        done.Add(batch);
        var secondsBefore = job.Seconds;
        job.Unfinished -= fresh.Sum(run => run.Count);
        foreach (var holder in job.Holders)
            holder.SecondsHeld -= secondsBefore - job.Seconds;
        job.SecondsInHand = 0;
        if (job.Unfinished > 0)
            return fresh;
        open.Remove(jobId);
        foreach (var node in job.Holders)
        {
            node.Drop(job);
            if (!node.Id.Equals(from))
                orders.Add(new(node.Id, jobId, null));
            Feed(node, now);
        }
        return fresh;
    }

    /// <summary>Whether a checkpoint of these replicates is still of use.</summary>
    public bool Wants(long jobId, Batch tile) => open.ContainsKey(jobId) && !done.Overlaps(tile);

    /// <summary>Returns the job's batch if it has failed often, and wherever it could run.</summary>
    public Batch? OnJobFailed(TNode id, long jobId)
    {
        if (
            !open.TryGetValue(jobId, out var job)
            || nodes.GetValueOrDefault(id) is not { } node
            || !node.Leases.ContainsKey(job)
        )
            return null;
        Release(node, job);
        job.FailedOn.Add(node);
        node.FailuresInARow++;
        return job.FailedOn.Count >= MostFailures && job.Holders.Count == 0 && !HasFreshNode(job) ? job.Batch : null;
    }

    /// <summary>Its jobs go to others. That never counts against them.</summary>
    public void OnNodeLost(TNode id)
    {
        if (!nodes.Remove(id, out var node))
            return;
        threads -= node.Threads;
        foreach (var job in node.Leases.Keys.ToList())
            Release(node, job);
    }

    /// <summary>
    /// Gives every node with room its share, and copies overdue jobs to the threads that are still idle then.
    /// </summary>
    public void Dispatch(double now)
    {
        foreach (var node in nodes.Values)
            Feed(node, now);
        if (IsPaused || !backlog.IsEmpty)
            return;
        List<Node> idle =
        [
            .. nodes
                .Values.Where(node => node.Leases.Count < node.Threads && !node.IsUnhealthy)
                .OrderByDescending(node => node.Speed),
        ];
        foreach (var job in open.Values.Where(job => job.Holders.Count < MostCopies).OrderBy(job => job.LeasedAt))
        {
            if (idle.Count == 0)
                break;
            // Overdue: the fastest idle node would have run it one and a half times over by now.
            if (
                idle.Find(node => !job.Holders.Contains(node) && !job.FailedOn.Contains(node)) is not { } spare
                || now - job.LeasedAt < 1 + 1.5 * job.Seconds / spare.Speed
            )
                continue;
            Grant(spare, job, now);
            if (spare.Leases.Count >= spare.Threads)
                idle.Remove(spare);
        }
    }

    /// <summary>Throws if jobs, nodes and leases disagree. The property tests call it after every event.</summary>
    public void CheckInvariants()
    {
        var sound =
            threads == nodes.Values.Sum(node => node.Threads)
            && nodes.Values.All(node =>
                node.Leases.Keys.All(job => open.ContainsKey(job.Id) && job.Holders.Contains(node))
            )
            && nodes.Values.All(node =>
                Math.Abs(node.SecondsHeld - node.Leases.Keys.Sum(job => job.Seconds)) <= 1e-6 * (1 + node.SecondsHeld)
            )
            && open.Values.All(job =>
                job.Unfinished == done.Missing(job.Batch).Sum(run => run.Count)
                && (job.Holders.Count > 0 || unheld.Contains(job))
                && job.Holders.All(node => nodes.ContainsValue(node) && node.Leases.ContainsKey(job))
            );
        if (!sound)
            throw new InvalidOperationException("The scheduler's jobs, nodes and leases disagree.");
    }

    private void Feed(Node node, double now)
    {
        // A node that fails at everything would otherwise pull in the whole backlog.
        if (node.IsUnhealthy && nodes.Values.Any(other => other.Threads > 0 && !other.IsUnhealthy))
            return;
        while (!IsPaused && HasRoom(node) && Next(node) is { } job)
            Grant(node, job, now);
    }

    /// <summary>
    /// Work waits on a node only behind short jobs, and only while there is plenty for everyone else.
    /// </summary>
    private bool HasRoom(Node node)
    {
        if (node.Leases.Count < node.Threads)
            return true;
        // Near the end, a node may still hold a small share of what is left, or brief jobs would go one by one.
        var isPlenty =
            backlog.Seconds > threads * Math.Min(Backlog.BatchSeconds / 4, 4 * node.SecondsHeld / node.Threads);
        if (!isPlenty || node.Leases.Count >= node.Threads * MostJobsPerThread)
            return false;
        return node.SecondsHeld < node.Threads * 2 * Backlog.SecondsPerBatch(threads);
    }

    private Job? Next(Node node)
    {
        for (var turns = unheld.Count; turns > 0 && unheld.TryDequeue(out var job); turns--)
        {
            if (job.Unfinished == 0 || job.Holders.Count > 0)
                continue;
            // A job that failed here may run elsewhere, with more memory for instance.
            if (!job.FailedOn.Contains(node) || !HasFreshNode(job))
                return job;
            unheld.Enqueue(job);
        }
        if (backlog.IsEmpty)
            return null;
        var (batch, secondsEach) = backlog.Cut(threads);
        return Open(batch, secondsEach);
    }

    private bool HasFreshNode(Job job) =>
        nodes.Values.Any(node => node.Threads > 0 && !node.IsUnhealthy && !job.FailedOn.Contains(node));

    private Job Open(Batch batch, double secondsEach)
    {
        var job = new Job(NextJob++, batch, secondsEach);
        open[job.Id] = job;
        return job;
    }

    private void Grant(Node node, Job job, double now)
    {
        Lease(node, job, now);
        var unfinished = job.Batch.Replicates with { First = done.Missing(job.Batch)[0].First };
        orders.Add(new(node.Id, job.Id, job.Batch with { Replicates = unfinished }));
    }

    private static void Lease(Node node, Job job, double now)
    {
        job.LeasedAt = now;
        node.Leases[job] = now;
        node.SecondsHeld += job.Seconds;
        job.Holders.Add(node);
    }

    private void Release(Node node, Job job)
    {
        node.Drop(job);
        job.Holders.Remove(node);
        if (job.Holders.Count == 0)
            unheld.Enqueue(job);
    }

    private sealed class Node(TNode id)
    {
        public TNode Id => id;
        public int Threads { get; set; }
        public double Speed { get; set; }
        public int FailuresInARow { get; set; }
        public bool IsUnhealthy => FailuresInARow >= MostFailures;

        /// <summary>Its jobs, and when it got each.</summary>
        public Dictionary<Job, double> Leases { get; } = [];

        /// <summary>The estimated work that is left of them.</summary>
        public double SecondsHeld { get; set; }

        public void Drop(Job job)
        {
            Leases.Remove(job);
            SecondsHeld = Leases.Count == 0 ? 0 : SecondsHeld - job.Seconds;
        }
    }

    /// <summary>
    /// A batch, once cut, is never cut again. So all nodes split it into the same tiles, and can share checkpoints.
    /// </summary>
    private sealed class Job(long id, Batch batch, double secondsEach)
    {
        public long Id => id;
        public Batch Batch { get; } = batch;
        public int Unfinished { get; set; } = batch.Replicates.Count;
        public double Seconds => Unfinished * secondsEach;
        public double SecondsInHand { get; set; }
        public double LeasedAt { get; set; }
        public List<Node> Holders { get; } = [];
        public List<Node> FailedOn { get; } = [];
    }
}
