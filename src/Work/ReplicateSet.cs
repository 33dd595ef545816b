namespace Chemotaxis.Work;

/// <summary>A set of replicates, kept as sorted runs.</summary>
internal sealed class ReplicateSet
{
    /// <summary>Most sets are one run.</summary>
    private readonly List<Replicates> runs = new(capacity: 1);

    public ReplicateSet(params IEnumerable<Replicates> runs)
    {
        foreach (var run in runs)
            Add(run);
    }

    public IReadOnlyList<Replicates> Runs => runs;
    public long Count { get; private set; }

    /// <summary>One more than the highest member.</summary>
    public int End => runs.Count == 0 ? 0 : runs[^1].End;

    public void Add(Replicates added)
    {
        if (added.Count <= 0)
            return;
        var at = FirstEndingFrom(added.First);
        while (at < runs.Count && runs[at].First <= added.End)
        {
            added = new(Math.Min(added.First, runs[at].First), Math.Max(added.End, runs[at].End));
            Count -= runs[at].Count;
            runs.RemoveAt(at);
        }
        runs.Insert(at, added);
        Count += added.Count;
    }

    public bool Contains(int replicate) => Contains(new Replicates(replicate, replicate + 1));

    public bool Contains(Replicates wanted)
    {
        var at = FirstEndingFrom(wanted.First);
        return at < runs.Count && runs[at].Contains(wanted);
    }

    /// <summary>The parts of <paramref name="wanted"/> that are not in the set.</summary>
    public List<Replicates> Missing(Replicates wanted)
    {
        List<Replicates> missing = [];
        var next = wanted.First;
        for (var at = FirstEndingFrom(next); at < runs.Count && runs[at].First < wanted.End; at++)
        {
            if (runs[at].First > next)
                missing.Add(new(next, runs[at].First));
            next = runs[at].End;
        }
        if (next < wanted.End)
            missing.Add(new(next, wanted.End));
        return missing;
    }

    /// <summary>The parts of <paramref name="wanted"/> that are in the set.</summary>
    public IEnumerable<Replicates> Within(Replicates wanted) =>
        runs.Skip(FirstEndingFrom(wanted.First))
            .TakeWhile(run => run.First < wanted.End)
            .Select(run => new Replicates(Math.Max(run.First, wanted.First), Math.Min(run.End, wanted.End)))
            .Where(run => run.Count > 0);

    private int FirstEndingFrom(int replicate)
    {
        var low = 0;
        var high = runs.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (runs[middle].End < replicate)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
