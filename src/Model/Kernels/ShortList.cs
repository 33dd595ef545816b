namespace Chemotaxis.Model;

/// <summary>
/// The neighbours of each cell of a lone trajectory, in rows: row k of a block holds the k-th neighbour of each of its cells.
/// Every entry costs as much as a contact, so this list has only a thin skin, and is cut from the neighbour list every few steps.
/// </summary>
internal sealed unsafe class ShortList
{
    private const double ThinSkin = 0.12;

    private readonly Swarm swarm;
    private readonly CellTable positions;
    private readonly NeighbourList neighbours;
    private readonly Leash leash;
    private readonly double reach;

    /// <summary>For each cell, in the order of a <see cref="CellTable"/>: the index of its next free entry.</summary>
    private readonly AlignedArray<int> next;

    /// <summary>For each entry of a block in that table: its lane.</summary>
    private readonly Vector<int> laneOf = new(
        [.. Enumerable.Range(0, 2 * Wide.Count).Select(entry => entry % Wide.Count / (Wide.Count / 2) + entry % (Wide.Count / 2) * 2)]);

    private readonly int[] depths;
    private AlignedArray<uint> entries;
    private int mostRows;
    private double travelSinceCut;

    public ShortList(Swarm swarm, CellTable positions, double range, double skin)
    {
        (this.swarm, this.positions, reach) = (swarm, positions, range + ThinSkin);
        (neighbours, leash) = (new(swarm, reach, skin), new(swarm, ThinSkin));
        (next, depths) = (new((swarm.Blocks.Length + 1) * Wide.Count), new int[swarm.Blocks.Length]);
    }

    /// <summary>The rows of all blocks together.</summary>
    public int Rows { get; private set; }

    /// <summary>The entry that fills the rows of a cell with fewer neighbours.</summary>
    private uint Nobody => CellTable.OffsetOf(swarm.Blocks.Length * Wide.Count);

    [MethodImpl(Jit.Inline)]
    public uint* FirstRow(int block) => entries.First + (nint)block * mostRows * Wide.Count;

    [MethodImpl(Jit.Inline)]
    public uint* EndRow(int block) => FirstRow(block) + depths[block] * Wide.Count;

    /// <summary>Brings the list up to date with the positions in the table.</summary>
    [MethodImpl(Jit.Inline)]
    public void After(double travel)
    {
        travelSinceCut += travel;
        if (leash.Holds(travel)) return;
        var near = neighbours.After(travelSinceCut);
        Empty();
        Fill(near);
        Measure();
        travelSinceCut = 0;
        leash.Tie();
    }

    [MethodImpl(Jit.Hot)]
    private void Empty()
    {
        if (mostRows <= neighbours.MostNeighbours)
        {
            mostRows = neighbours.MostNeighbours + 4;
            entries = new(checked((depths.Length * mostRows + 1) * Wide.Count));
            Array.Fill(depths, mostRows);
        }
        var (nobody, lanes) = (new Vector<uint>(Nobody), laneOf);
        for (var block = 0; block < depths.Length; block++)
        {
            // A vector of these is two rows.
            for (uint* row = FirstRow(block), end = EndRow(block); row < end; row += 2 * Wide.Count) nobody.Store(row);
            (lanes + new Vector<int>(block * mostRows * Wide.Count)).Store(next.First + block * Wide.Count);
        }
    }

    /// <summary>The links are sorted, so each cell gets its neighbours in ascending order.</summary>
    [MethodImpl(Jit.Hot)]
    private void Fill(ReadOnlySpan<Link> near)
    {
        var (table, reachSquared, free, entry) = (positions, new Wide(reach * reach), next, entries);
        fixed (Link* links = near)
        {
            for (var first = 0; first < near.Length; first += 64)
            {
                var (kept, count) = (0UL, Math.Min(64, near.Length - first));
                for (var link = links + first + (count - 1) / Wide.Count * Wide.Count; link >= links + first; link -= Wide.Count)
                {
                    var separation = table.Gather(&link->A, stride: 2) - table.Gather(&link->B, stride: 2);
                    kept = kept << Wide.Count | WideMath.Bits(Vector.LessThan(separation.LengthSquared, reachSquared));
                }
                for (kept &= ulong.MaxValue >> (64 - count); kept != 0; kept &= kept - 1)
                {
                    var link = links + first + BitOperations.TrailingZeroCount(kept);
                    var (a, b) = (link->A, link->B);
                    ref int ofA = ref free.At(a / 4), ofB = ref free.At(b / 4);
                    (entry[ofA], entry[ofB]) = (b, a);
                    (ofA, ofB) = (ofA + Wide.Count, ofB + Wide.Count);
                }
            }
        }
    }

    /// <summary>Finds each block's depth, and gives the spare lanes the last cell's neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    private void Measure()
    {
        var rows = 0;
        for (var block = 0; block < depths.Length; block++)
        {
            var deepest = Vector.ConvertToSingle(
                Vector.Load(next.First + block * Wide.Count) - new Vector<int>(block * mostRows * Wide.Count));
            var most = deepest[0];
            for (var lane = 1; lane < Wide.Count; lane++) most = float.MaxNative(most, deepest[lane]);
            rows += depths[block] = (int)most / Wide.Count;
        }
        Rows = rows;
        var last = swarm.SlotOf(0, swarm.Cells - 1);
        for (uint* row = FirstRow(last.Block), end = EndRow(last.Block); row < end; row += Wide.Count)
            for (var lane = last.Lane + 1; lane < Wide.Count; lane++) row[lane] = row[last.Lane];
    }
}
