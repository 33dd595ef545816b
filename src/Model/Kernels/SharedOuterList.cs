using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The candidates of a <see cref="SharedVerletList{T}"/>: in sorted order, the pairs of blocks that are within the
/// range and their outer leeways in any lane.
/// </summary>
internal sealed unsafe class SharedOuterList<T>(PairData<T> cells, double range, Leeway leeway)
    where T : unmanaged
{
    /// <summary>Up to here, testing all pairs in all lanes at once beats a grid for each lane.</summary>
    private const int MostWithoutGrid = 1000;

    private readonly ParticleData particles = cells.Particles;
    private AlignedArray<Pair> pairs;

    public VerletSkin<T> Skin { get; } = new(cells, leeway);
    public Pair* First => pairs.First;
    public int Count { get; private set; }

    public void Rebuild(bool haveMoved)
    {
        Skin.Renew(haveMoved);
        Count = 0;
        for (var group = 0; group < cells.Groups; group++)
        {
            if (particles.Cells <= MostWithoutGrid)
                TestAllPairs(group * particles.Cells);
            else
                SearchEachLane(group);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TestAllPairs(int first)
    {
        var anchors = Skin.Anchors;
        var withoutLeeway = Precision<T>.InEveryLane(range + 2 * VerletSkin<T>.Margin);
        for (var a = first + 1; a < first + particles.Cells; a++)
        {
            Reserve(a - first);
            var position = anchors[a].Position;
            var ownReach = withoutLeeway + anchors[a].Leeway;
            var next = pairs.First + Count;
            for (var page = first; page < a; page += NearBits<T>.Most)
            {
                var near = new NearBits<T>();
                var lowest = anchors.First + page;
                for (var other = lowest + Math.Min(NearBits<T>.Most, a - page) - 1; other >= lowest; other--)
                    near.Test(position - other->Position, ownReach + other->Leeway);
                for (var bits = near.InAnyLane; bits != 0; bits &= bits - 1)
                    *next++ = new(a, page + BitOperations.TrailingZeroCount(bits));
            }
            Count = (int)(next - pairs.First);
        }
    }

    private void SearchEachLane(int group)
    {
        var search = new PairSearch();
        var positions = new Vec[particles.Cells];
        List<Pair> found = [];
        var end = Math.Min(particles.Trajectories, (group + 1) * Vector<T>.Count);
        for (var trajectory = group * Vector<T>.Count; trajectory < end; trajectory++)
        {
            particles.ReadPositions(trajectory, positions);
            search.Append(positions, range + 2 * (leeway.Most + VerletSkin<T>.Margin), found);
        }
        found.Sort();
        var first = group * particles.Cells;
        var last = default(Pair);
        foreach (var pair in CollectionsMarshal.AsSpan(found))
        {
            Reserve(1);
            if (pair != last)
                pairs[Count++] = new(first + pair.A, first + pair.B);
            last = pair;
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Reserve(int more)
    {
        if (pairs.Length < Count + more)
            pairs = pairs.Grown(Count + more);
    }
}
