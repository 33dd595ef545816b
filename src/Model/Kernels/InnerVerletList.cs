using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The Verlet list that the cell-parallel pair loops go through. Every row costs as much as a row of contacts, so this
/// list has only a thin skin, and is pruned from the outer list every few steps, as in GROMACS's dual pair list.
/// </summary>
internal sealed unsafe class InnerVerletList
{
    /// <summary>
    /// A cell's candidates are bits of one lane. A block that has more is not pruned, which is only slower.
    /// </summary>
    public const int MostCandidates = 62;

    private readonly ParticleData particles;
    private readonly OuterVerletList candidates;
    private readonly VerletSkin verletSkin;
    private readonly ParticleSorter? sorter;
    private readonly double reach;

    /// <summary>The neighbours that the last pruning found for each slot.</summary>
    private readonly AlignedArray<Vector<long>> crowding;

    /// <summary>For each entry of the block that is being pruned, its index among the block's candidates.</summary>
    private readonly AlignedArray<Vector<long>> picks = new(MostCandidates);

    private double travelSincePruning;

    public InnerVerletList(ParticleData particles, double range, Skins skins, ParticleSorter? sorter)
    {
        this.particles = particles;
        this.sorter = sorter;
        reach = range + skins.Inner;
        candidates = new(particles, reach, skins.Outer);
        verletSkin = new(particles, skins.Inner);
        Rows = new(particles.Blocks.Length);
        Positions = new(particles.Blocks.Length);
        crowding = new(particles.Blocks.Length);
        // The dummy cell is so far away that it never counts as a neighbour.
        Positions.Store(candidates.Dummy.Block, new(new Vec(1e15, 0)));
    }

    public NeighbourRows Rows { get; }
    public CellTable Positions { get; }

    /// <param name="maySort">Whether this is the one list that may move the cells to other slots.</param>
    public static InnerVerletList For(ParticleData particles, Point point, double range, bool maySort)
    {
        // The stabilized integrator keeps moves by slot while it asks for forces, so its cells must stay where they
        // are.
        var sorts = maySort && !point.Model.Packing.KeepsNeighbours && !point.IsStabilized;
        return new(particles, range, Skins.For(point), sorts ? new ParticleSorter(particles) : null);
    }

    /// <summary>
    /// Brings positions and rows up to date, given the farthest that any cell has moved since the last call.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void After(double travel)
    {
        travelSincePruning += travel;
        var isStale = verletSkin.NeedsRebuild(travel);
        if (isStale && candidates.VerletSkin.NeedsRebuild(travelSincePruning))
            Rebuild();
        var table = Positions;
        var cells = particles.Blocks;
        for (var block = 0; block < cells.Length; block++)
            table.Store(block, cells[block].Position);
        if (isStale)
            Prune();
    }

    [MethodImpl(Jit.Hot)]
    private void Rebuild()
    {
        sorter?.SortBy(MemoryMarshal.Cast<Vector<long>, long>(crowding.Span));
        candidates.Rebuild();
        Rows.Reserve(candidates.Rows.Count);
    }

    [MethodImpl(Jit.Hot)]
    private void Prune()
    {
        var all = candidates.Rows;
        var kept = Rows;
        var cells = particles.Blocks;
        for (var block = 0; block < cells.Length; block++)
        {
            uint* from = all.Start(block),
                to = kept.Start(block);
            var count = all.Depth(block) - 1;
            if (count > MostCandidates)
            {
                kept.SetDepth(block, count);
                new Span<uint>(from, count * Wide.Count).CopyTo(new(to, count * Wide.Count));
                continue;
            }
            var near = FindNear(cells[block].Position, from, count, out crowding[block]);
            var depth = (int)WideMath.GreatestLane(Vector.ConvertToDouble(crowding[block]));
            kept.SetDepth(block, depth);
            Keep(near, from, count, to, depth);
        }
        travelSincePruning = 0;
        verletSkin.Reset();
    }

    /// <summary>Bit k of a lane tells whether that cell's k-th candidate is within reach.</summary>
    [MethodImpl(Jit.Inline)]
    private Vector<long> FindNear(Vector2Wide position, uint* rows, int count, out Vector<long> found)
    {
        var others = Positions;
        var reachSquared = new Wide(reach * reach);
        var near = Vector<long>.Zero;
        var sum = Vector<long>.Zero;
        for (var row = rows + (count - 1) * Wide.Count; row >= rows; row -= Wide.Count)
        {
            // A comparison that holds gives −1.
            var isNear = Vector.LessThan((position - others.Gather(row)).LengthSquared, reachSquared);
            near = near + near - isNear;
            sum = sum - isNear;
        }
        found = sum;
        return near;
    }

    /// <summary>
    /// Copies each lane's marked candidates in order. A lane that runs out of them takes the row after them, of dummy
    /// cells.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private void Keep(Vector<long> near, uint* from, int count, uint* to, int depth)
    {
        var dummy = new Vector<long>(1L << count);
        var rowPicks = picks;
        for (var row = 0; row < depth; row++, near &= near - Vector<long>.One)
            rowPicks[row] = (WideMath.LowestBit(near | dummy) << int.Log2(Wide.Count)) + Vector<long>.Indices;
        for (long* pick = (long*)rowPicks.First, end = pick + depth * Wide.Count; pick < end; pick += 2, to += 2)
        {
            to[0] = from[pick[0]];
            to[1] = from[pick[1]];
        }
    }
}
