using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The pairs that may be within reach: of blocks in a swarm that runs side by side, of cells in one that runs alone.
/// None is ever missing, and pairs out of range add exact zeros, so the bits do not depend on when it is rebuilt.
/// An infinite skin lists all pairs, once.
/// </summary>
internal sealed class NeighbourList(Swarm swarm, double reach, double skin, int cellBytes)
{
    private readonly Leash leash = new(swarm, skin);
    private readonly PairSearch search = new();
    private readonly List<Pair> ofGroup = [];
    private readonly List<Link> links = [];
    private readonly Vec[] positions = new Vec[swarm.Cells];

    /// <summary>The list for the current positions, given the farthest that any cell has moved since the last call.</summary>
    /// <remarks>In memory, <see cref="Link.End"/> follows it.</remarks>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Link> After(double travel)
    {
        if (double.IsFinite(skin) ? !leash.Holds(travel) : links.Count == 0) Rebuild();
        return CollectionsMarshal.AsSpan(links)[..^1];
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
        links.Add(Link.End);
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
        var (count, first, size, last) = (links.Count, group * swarm.Cells, cellBytes, default(Pair));
        CollectionsMarshal.SetCount(links, count + ofGroup.Count);
        var room = CollectionsMarshal.AsSpan(links);
        foreach (var pair in CollectionsMarshal.AsSpan(ofGroup))
        {
            if (pair.A != last.A || pair.B != last.B) room[count++] = new((uint)((first + pair.A) * size), (uint)((first + pair.B) * size));
            last = pair;
        }
        CollectionsMarshal.SetCount(links, count);
    }
}
