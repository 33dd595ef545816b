using System.Collections.Immutable;

namespace Chemotaxis.Coordinator;

/// <summary>
/// All that the coordinator knows about a campaign in progress: goals, schedule, accumulators and nodes. It is pure.
/// </summary>
internal sealed class CampaignState<TNode>
    where TNode : notnull
{
    private const int MostGoneNodesShown = 50;

    private readonly Dictionary<TNode, NodeMeter> meters = [];
    private readonly NodeLosses<TNode> losses = new();
    private readonly HashSet<Batch> checkpointed;

    /// <summary>It changes in place between readings, which spares each row a copy of its path in the tree.</summary>
    private readonly ImmutableDictionary<string, Accumulator>.Builder sums;

    private readonly Campaign campaign;
    private readonly long doneBefore;
    private long computed,
        failed;

    public CampaignState(
        Campaign campaign,
        Coverage done,
        Accumulators accumulators,
        IEnumerable<Batch> checkpoints,
        long firstJob
    )
    {
        this.campaign = campaign;
        sums = accumulators.ByPoint.ToBuilder();
        Goals = new(campaign, done, accumulators);
        Scheduler = new(done, firstJob);
        var taken = new Coverage(done.Batches);
        doneBefore = Goals.Trajectories - Goals.Missing(taken).Sum(batch => (long)batch.Replicates.Count);
        failed = campaign.Points.Sum(planned => accumulators[planned.Point.Id].Failed);
        checkpointed = [];
        foreach (var tile in checkpoints.Where(tile => Goals.Includes(tile) && !taken.Overlaps(tile)))
        {
            Scheduler.AddWhole(tile, Goals.SecondsEach(tile.PointId));
            checkpointed.Add(tile);
            taken.Add(tile);
        }
        foreach (var batch in Goals.Missing(taken))
            Schedule(batch);
    }

    public Scheduler<TNode> Scheduler { get; }
    public Goals Goals { get; }
    public Accumulators Accumulators => new(sums.ToImmutable());

    public bool HasNodes => meters.Values.Any(meter => meter.Gone is null);

    public string? NameOf(TNode node) => meters.GetValueOrDefault(node)?.Name;

    public void OnRequest(TNode node, RequestWork request, double now)
    {
        if (!meters.TryGetValue(node, out var meter))
        {
            // A node that joins again takes the place of its former self.
            foreach (
                var former in meters
                    .Where(each => each.Value.Name == request.Node && each.Value.Gone is not null)
                    .ToList()
            )
                meters.Remove(former.Key);
            meter = new();
            meters[node] = meter;
        }
        meter.Read(request, now);
        losses.OnHeard(node);
        Scheduler.OnRequest(node, request.Threads, meter.Speed, request.Holding, now);
    }

    /// <summary>
    /// The jobs that may have killed a node that has gone silent, each with the nodes that it has cost.
    /// </summary>
    public List<(Batch Batch, int Losses)> SuspectsInLossOf(TNode node)
    {
        List<(Batch, int)> suspects = [];
        if (meters.GetValueOrDefault(node)?.LastReport is not { } last)
            return suspects;
        double BytesOf(Batch batch) => Footprint.Bytes(Goals.PointOf(batch.PointId), batch.Replicates.Count);
        var running = Scheduler.RunningOn(node).ToList();
        var starting = running.Where(each => !last.IsUnderWay(each.Job)).Sum(each => BytesOf(each.Batch));
        foreach (var (job, batch) in running)
        {
            var count = losses.OnLost(node, last, job, starting, BytesOf(batch));
            if (count > 0)
                suspects.Add((batch, count));
        }
        return suspects;
    }

    public void OnGone(TNode node, string how, double now)
    {
        Scheduler.OnNodeLost(node);
        if (meters.TryGetValue(node, out var meter))
            meter.Gone ??= (how, now);
        foreach (
            var oldest in meters
                .Where(each => each.Value.Gone is not null)
                .OrderByDescending(each => each.Value.Gone?.When)
                .Skip(MostGoneNodesShown)
                .ToList()
        )
            meters.Remove(oldest.Key);
        Scheduler.Dispatch(now);
    }

    /// <summary>Returns whether the chunk's checkpoint is worth storing.</summary>
    public bool OnCheckpoint(long job, ResultChunk chunk)
    {
        if (!Scheduler.Wants(job, chunk.Batch))
            return false;
        checkpointed.Add(chunk.Batch);
        losses.OnProgress(job);
        return true;
    }

    /// <summary>Counts the chunk's new trajectories, and returns them.</summary>
    public List<Replicates> OnFinished(TNode node, long job, ResultChunk chunk, double now)
    {
        var fresh = Scheduler.OnFinished(node, job, chunk.Batch, now);
        var id = chunk.Batch.PointId;
        if (fresh.Count == 0)
            return fresh;
        losses.OnProgress(job);
        var before = sums.GetValueOrDefault(id, Accumulator.Empty);
        var after = before;
        foreach (var rows in chunk.Rows.Where(rows => Accumulator.Sources.Contains(rows.Table)))
        {
            foreach (var run in fresh)
                after += Accumulator.Of(rows.Of(run));
        }
        sums[id] = after;
        computed += after.Count - before.Count;
        failed += after.Failed - before.Failed;
        meters.GetValueOrDefault(node)?.Finished += after.Count - before.Count;
        checkpointed.RemoveWhere(tile => tile.PointId == id && tile.Replicates.Overlaps(chunk.Batch.Replicates));
        if (Goals.Raise(id, after) is { Count: > 0 } added)
        {
            added.ForEach(Schedule);
            Scheduler.Dispatch(now);
        }
        return fresh;
    }

    /// <summary>The checkpointed tile with which this batch begins, if there is one.</summary>
    public Batch? CheckpointFor(Batch batch) =>
        checkpointed.Count == 0
            ? null
            : checkpointed
                .Select(tile => (Batch?)tile)
                .FirstOrDefault(tile =>
                    tile?.PointId == batch.PointId
                    && tile.Value.Replicates.First == batch.Replicates.First
                    && batch.Replicates.Contains(tile.Value.Replicates)
                );

    public RunStatus Status(string state)
    {
        List<NodeMeter> present = [.. meters.Values.Where(meter => meter.Gone is null)];
        var left = Scheduler.SecondsLeft;
        var pace = present.Sum(meter => meter.WorkPerSecond);
        return new(
            state,
            Points: campaign.Points.Count,
            Goals.Trajectories,
            Done: doneBefore + computed,
            Failed: failed,
            Computed: computed,
            Fraction: Math.Round(Math.Clamp(1 - left / Goals.Seconds, 0, 1), 12),
            Rate: present.Sum(meter => meter.TrajectoriesPerSecond),
            SecondsLeft: pace > 0 ? left / pace : null,
            Nodes:
            [
                .. meters
                    .Select(each => each.Value.Status(Scheduler.JobsOn(each.Key)))
                    .OrderBy(node => node.Name, StringComparer.Ordinal),
            ]
        );
    }

    private void Schedule(Batch batch) =>
        Scheduler.Add(batch, Goals.SecondsEach(batch.PointId), Tiling.Of(Goals.PointOf(batch.PointId)));
}
