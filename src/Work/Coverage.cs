using System.Runtime.InteropServices;

namespace Chemotaxis.Work;

/// <summary>A set of trajectories, of any points.</summary>
internal sealed class Coverage
{
    private static readonly ReplicateSet None = new();

    private readonly Dictionary<string, ReplicateSet> points = [];

    /// <summary>The first run that was added. Most points of a design have just that, and share this set.</summary>
    private ReplicateSet? usual;

    public Coverage(params IEnumerable<Batch> batches)
    {
        foreach (var batch in batches)
            Add(batch);
    }

    public long Count { get; private set; }

    public IEnumerable<string> PointIds => points.Keys;

    public IEnumerable<Batch> Batches =>
        points
            .OrderBy(point => point.Key, StringComparer.Ordinal)
            .SelectMany(point => point.Value.Runs.Select(run => new Batch(point.Key, run)));

    /// <summary>For reading only.</summary>
    public ReplicateSet this[string pointId] => points.GetValueOrDefault(pointId, None);

    public bool Contains(Batch batch) => this[batch.PointId].Contains(batch.Replicates);

    public bool Overlaps(Batch batch) => Missing(batch) is not [var missing] || missing != batch.Replicates;

    public List<Replicates> Missing(Batch batch) => this[batch.PointId].Missing(batch.Replicates);

    /// <summary>The pieces of a batch that are in the set.</summary>
    public IEnumerable<Batch> Within(Batch batch) => this[batch.PointId].Within(batch.Replicates).Select(batch.With);

    /// <summary>The trajectories of this set that are not in the other.</summary>
    public Coverage Except(Coverage other) => new(Batches.SelectMany(batch => other.Missing(batch).Select(batch.With)));

    public void Add(Batch batch)
    {
        ref var set = ref CollectionsMarshal.GetValueRefOrAddDefault(points, batch.PointId, out _);
        usual ??= new(batch.Replicates);
        if (set is null && usual.Runs is [var run] && run == batch.Replicates)
        {
            set = usual;
            Count += set.Count;
            return;
        }
        if (set is null || set == usual)
            set = new(set?.Runs ?? []);
        Count -= set.Count;
        set.Add(batch.Replicates);
        Count += set.Count;
    }
}
