using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The pairs that may be within reach: of blocks in a swarm that runs side by side, of cells in one that runs alone.
/// None is ever missing, and pairs out of range add exact zeros, so the bits do not depend on when it is rebuilt.
/// An infinite skin lists all pairs, once.
/// </summary>
internal sealed class NeighbourList(Swarm swarm, double reach, double skin)
{
    private readonly Leash leash = new(swarm, skin);
    private readonly PairSearch search = new();
    private readonly List<Pair> ofGroup = [];
    private readonly List<Link> links = [];
    private readonly Vec[] positions = new Vec[swarm.Cells];
    private readonly int[] degrees = new int[swarm.Cells];

    private readonly uint[] offsets = [.. Enumerable.Range(0, swarm.Groups * swarm.Cells).Select(
        cell => swarm.IsAlone ? CellTable.OffsetOf(cell) : (uint)(cell * Unsafe.SizeOf<CellBlock>()))];

    /// <summary>The most links that any one cell is in.</summary>
    public int MostNeighbours { get; private set; }

    /// <summary>The list for the current positions, given the farthest that any cell has moved since the last call.</summary>
    /// <remarks>In memory a vector's worth of harmless links follows it, so that loops may read past its end.</remarks>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Link> After(double travel)
    {
        if (double.IsFinite(skin) ? !leash.Holds(travel) : links.Count == 0) Rebuild();
        return CollectionsMarshal.AsSpan(links)[..^Wide.Count];
    }

    private void Rebuild()
    {
        links.Clear();
        for (var group = 0; group < swarm.Groups; group++)
        {
            ofGroup.Clear();
            if (double.IsFinite(skin)) FindNear(group);
            else FindAll();
            AppendDistinct(group);
        }
        for (var lane = 0; lane < Wide.Count; lane++)
            links.Add(new((uint)(swarm.IsAlone ? 0 : swarm.Blocks.Length * Unsafe.SizeOf<CellBlock>()), 0));
        leash.Tie();
    }

    /// <summary>The lanes of a group share one list, which holds every pair that any of them needs.</summary>
    private void FindNear(int group)
    {
        for (var trajectory = group * Wide.Count; trajectory < Math.Min(swarm.Trajectories, (group + 1) * Wide.Count); trajectory++)
        {
            swarm.ReadPositions(trajectory, positions);
            search.Append(positions, reach + skin, ofGroup);
        }
        if (!swarm.IsAlone) ofGroup.Sort();
    }

    private void FindAll()
    {
        for (var a = 1; a < swarm.Cells; a++)
            for (var b = 0; b < a; b++) ofGroup.Add(new(a, b));
    }

    [MethodImpl(Jit.Hot)]
    private void AppendDistinct(int group)
    {
        var (count, last) = (links.Count, default(Pair));
        CollectionsMarshal.SetCount(links, count + ofGroup.Count);
        var room = CollectionsMarshal.AsSpan(links);
        Span<uint> offset = offsets.AsSpan(group * swarm.Cells);
        Span<int> degree = degrees;
        degree.Clear();
        foreach (var pair in CollectionsMarshal.AsSpan(ofGroup))
        {
            if (pair.A == last.A && pair.B == last.B) continue;
            (room[count++], last) = (new(offset[pair.A], offset[pair.B]), pair);
            degree[pair.A]++;
            degree[pair.B]++;
        }
        CollectionsMarshal.SetCount(links, count);
        MostNeighbours = degrees.Max();
    }
}
