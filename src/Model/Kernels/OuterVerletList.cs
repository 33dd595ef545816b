using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// A cell-parallel Verlet list with a thick skin: for each cell, in ascending order, all that can come within reach
/// before the next rebuild. Every block ends in one more row, which holds only the dummy cell.
/// </summary>
internal sealed unsafe class OuterVerletList(ParticleData particles, double reach, double skin)
{
    private readonly PairSearch search = new();
    private readonly List<Pair> pairs = [];
    private readonly Vec[] positions = new Vec[particles.Cells];
    private readonly AlignedArray<Column> columns = new(particles.Cells);
    private readonly AlignedArray<Wide> neighbours = new(particles.Blocks.Length);

    /// <summary>A slot beyond the last, which pads the lanes of cells with fewer neighbours.</summary>
    public Slot Dummy => new(particles.Blocks.Length, 0);

    public VerletSkin VerletSkin { get; } = new(particles, skin);
    public NeighbourRows Rows { get; } = new(particles.Blocks.Length);

    [MethodImpl(Jit.Hot)]
    public void Rebuild()
    {
        pairs.Clear();
        particles.ReadPositions(0, positions);
        search.Append(positions, reach + skin, pairs);
        LayOut();
        Fill();
        VerletSkin.Reset();
    }

    /// <summary>Gives each block its depth, and fills it with the dummy cell.</summary>
    [MethodImpl(Jit.Hot)]
    private void LayOut()
    {
        var column = columns;
        var rows = Rows;
        var slots = particles.Slots;
        column.Span.Clear();
        foreach (var (a, b) in CollectionsMarshal.AsSpan(pairs))
        {
            column[a].Neighbours++;
            column[b].Neighbours++;
        }
        for (var cell = 0; cell < slots.Length; cell++)
            neighbours[slots[cell].Block].Lane(slots[cell].Lane) = column[cell].Neighbours;
        for (var block = 0; block < neighbours.Length; block++)
            rows.SetDepth(block, (int)WideMath.GreatestLane(neighbours[block]) + 1);
        rows.Reserve(rows.Count);
        new Span<uint>(rows.Start(0), rows.Count * Wide.Count).Fill(CellTable.OffsetOf(Dummy));
    }

    /// <summary>The pairs are sorted, so each cell gets its neighbours in ascending order.</summary>
    [MethodImpl(Jit.Hot)]
    private void Fill()
    {
        var column = columns;
        var rows = Rows;
        for (var cell = 0; cell < column.Length; cell++)
        {
            var slot = particles.Slots[cell];
            column[cell].Next = rows.Start(slot.Block) + slot.Lane;
            column[cell].Offset = CellTable.OffsetOf(slot);
        }
        foreach (var pair in CollectionsMarshal.AsSpan(pairs))
        {
            ref Column a = ref column[pair.A],
                b = ref column[pair.B];
            uint* ofA = a.Next,
                ofB = b.Next;
            *ofA = b.Offset;
            *ofB = a.Offset;
            a.Next = ofA + Wide.Count;
            b.Next = ofB + Wide.Count;
        }
        // The spare lanes are copies of the last cell, and stay so if they have its neighbours.
        var last = Slot.At(particles.Cells - 1);
        for (uint* row = rows.Start(last.Block), end = rows.End(last.Block); row < end; row += Wide.Count)
            for (var lane = last.Lane + 1; lane < Wide.Count; lane++)
                row[lane] = row[last.Lane];
    }

    /// <summary>One cell's lane of its block's rows.</summary>
    private struct Column
    {
        public uint* Next;
        public uint Offset;
        public int Neighbours;
    }
}
