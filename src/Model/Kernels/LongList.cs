using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// A cell-parallel Verlet list with a thick skin: for each cell, in ascending order, all that can come within reach
/// before the next rebuild. Every block ends in one more row, which holds only the dummy cell.
/// </summary>
internal sealed unsafe class LongList(Swarm swarm, double reach, double skin)
{
    private readonly PairSearch search = new();
    private readonly List<Pair> pairs = [];
    private readonly Vec[] positions = new Vec[swarm.Cells];
    private readonly AlignedArray<Column> columns = new(swarm.Cells);
    private readonly AlignedArray<Wide> neighbours = new(swarm.Blocks.Length);

    /// <summary>A slot beyond the last, which pads the lanes of cells with fewer neighbours.</summary>
    public Slot Dummy => new(swarm.Blocks.Length, 0);

    public Leash Leash { get; } = new(swarm, skin);
    public NeighbourRows Rows { get; } = new(swarm.Blocks.Length);

    [MethodImpl(Jit.Hot)]
    public void Rebuild()
    {
        pairs.Clear();
        swarm.ReadPositions(0, positions);
        search.Append(positions, reach + skin, pairs);
        LayOut();
        Fill();
        Leash.Reset();
    }

    /// <summary>Gives each block its depth, and fills it with the dummy cell.</summary>
    [MethodImpl(Jit.Hot)]
    private void LayOut()
    {
        var column = columns;
var rows = Rows;
var seats = swarm.Seats;
        column.Span.Clear();
        foreach (var (a, b) in CollectionsMarshal.AsSpan(pairs))
        {
            column[a].Neighbours++;
            column[b].Neighbours++;
        }
        for (var cell = 0; cell < seats.Length; cell++) neighbours[seats[cell].Block].Lane(seats[cell].Lane) = column[cell].Neighbours;
        for (var block = 0; block < neighbours.Length; block++) rows.SetDepth(block, (int)WideMath.GreatestLane(neighbours[block]) + 1);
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
            var seat = swarm.Seats[cell];
            column[cell].Next = rows.Start(seat.Block) + seat.Lane;
            column[cell].Offset = CellTable.OffsetOf(seat);
        }
        foreach (var pair in CollectionsMarshal.AsSpan(pairs))
        {
            ref Column a = ref column[pair.A], b = ref column[pair.B];
            uint* ofA = a.Next, ofB = b.Next;
            *ofA = b.Offset;
*ofB = a.Offset;
            a.Next = ofA + Wide.Count;
            b.Next = ofB + Wide.Count;
        }
        // The spare lanes are copies of the last cell, and stay so if they have its neighbours.
        var last = Slot.At(swarm.Cells - 1);
        for (uint* row = rows.Start(last.Block), end = rows.End(last.Block); row < end; row += Wide.Count)
            for (var lane = last.Lane + 1; lane < Wide.Count; lane++) row[lane] = row[last.Lane];
    }

    /// <summary>One cell's lane of its block's rows.</summary>
    private struct Column
    {
        public uint* Next;
        public uint Offset;
        public int Neighbours;
    }
}
