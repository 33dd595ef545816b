using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The replica-parallel Verlet list: the pairs of blocks that may be within reach in any lane.
/// None is ever missing, and pairs out of range add exact zeros, so the bits do not depend on when it is rebuilt.
/// An infinite skin lists all pairs, once.
/// </summary>
internal sealed class SharedVerletList<T>(PairData<T> cells, double reach, double skin)
    where T : unmanaged
{
    private readonly ParticleData particles = cells.Particles;
    private readonly VerletSkin verletSkin = new(cells.Particles, skin);
    private readonly PairSearch search = new();
    private readonly List<Pair> ofGroup = [];
    private readonly List<BlockPair> links = [];
    private readonly Vec[] positions = new Vec[cells.Particles.Cells];

    public ReadOnlySpan<BlockPair> Pairs
    {
        [MethodImpl(Jit.Inline)]
        get => CollectionsMarshal.AsSpan(links)[..^1];
    }

    public static SharedVerletList<T> For(PairData<T> cells, Point point, double reach)
    {
        var listsAllPairs = point.Cells <= point.Model.Packing.MostCellsWithAllPairs;
        return new(cells, reach, listsAllPairs ? double.PositiveInfinity : Skins.For(point).Outer);
    }

    /// <summary>
    /// Brings positions and pairs up to date, given the farthest that any cell has moved since the last call.
    /// </summary>
    /// <remarks>A sentinel follows it in memory, which matches no block and so ends the loops.</remarks>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<BlockPair> After(double travel)
    {
        if (double.IsFinite(skin) ? verletSkin.NeedsRebuild(travel) : links.Count == 0)
            Rebuild();
        cells.ReadPositions();
        return Pairs;
    }

    private void Rebuild()
    {
        links.Clear();
        for (var group = 0; group < cells.Groups; group++)
        {
            ofGroup.Clear();
            if (double.IsFinite(skin))
                FindNear(group);
            else
                FindAll();
            AppendDistinct(group);
        }
        links.Add(BlockPair.Between(cells.Storage.Length, 0));
        verletSkin.Reset();
    }

    /// <summary>The lanes of a group share one list, which holds every pair that any of them needs.</summary>
    private void FindNear(int group)
    {
        for (
            var trajectory = group * Vector<T>.Count;
            trajectory < Math.Min(particles.Trajectories, (group + 1) * Vector<T>.Count);
            trajectory++
        )
        {
            particles.ReadPositions(trajectory, positions);
            search.Append(positions, reach + skin, ofGroup);
        }
        ofGroup.Sort();
    }

    private void FindAll()
    {
        for (var a = 1; a < particles.Cells; a++)
            for (var b = 0; b < a; b++)
                ofGroup.Add(new(a, b));
    }

    [MethodImpl(Jit.Hot)]
    private void AppendDistinct(int group)
    {
        var first = group * particles.Cells;
        var last = default(Pair);
        foreach (var pair in CollectionsMarshal.AsSpan(ofGroup))
        {
            if (pair != last)
                links.Add(BlockPair.Between(first + pair.A, first + pair.B));
            last = pair;
        }
    }
}
