namespace Chemotaxis.Model;

/// <summary>
/// The Verlet list that the cell-parallel pair loops go through. Every row costs as much as a row of contacts, so this
/// list has only a thin skin, and is pruned from the outer list every few steps, as in GROMACS's dual pair list.
/// </summary>
internal sealed unsafe class InnerVerletList<T>
    where T : unmanaged
{
    /// <summary>Candidates are pruned a page at a time, in which each is a bit of one word.</summary>
    private const int Page = 64;

    /// <summary>The fastest cell forces a rebuild long before the others have left their neighbours.</summary>
    private const int RebuildsPerSort = 4;

    private readonly PairData<T> cells;
    private readonly OuterVerletList<T> outer;
    private readonly VerletSkin<T> skin;
    private readonly ParticleSorter? sorter;
    private readonly double range,
        leastLeeway;

    /// <summary>Each cell's leeway, at the offset of its position.</summary>
    private readonly CellTable<T> leeways;

    /// <summary>The neighbours that the last pruning found for each slot.</summary>
    private readonly AlignedArray<int> crowding;

    /// <summary>The candidates of one page, and after them the dummy cell, where a word without bits points.</summary>
    private readonly AlignedArray<uint> page = new(Page + 1);

    /// <summary>For each lane, the candidates of the page that are within reach.</summary>
    private readonly AlignedArray<ulong> near = new(Vector<T>.Count);

    private int rebuilds;

    private InnerVerletList(PairData<T> cells, double range, Skins skins, bool sorts)
    {
        var blocks = cells.Storage.Length;
        this.cells = cells;
        this.range = range;
        leastLeeway = skins.Inner.Least;
        outer = new(cells, range, skins.Outer);
        skin = new(cells, skins.Inner);
        leeways = new(blocks);
        Rows = new(blocks);
        Positions = new(blocks);
        crowding = new(blocks * Vector<T>.Count);
        sorter = sorts ? new(cells.Particles, crowding, Vector<T>.Count) : null;
        // The dummy cell has a block of its own, so far away that it never counts as a neighbour.
        Positions.Store(blocks, new(new Vec(1e15, 0)));
        page[Page] = CellTable<T>.OffsetOf(blocks * Vector<T>.Count);
    }

    public NeighbourRows<T> Rows { get; }
    public CellTable<T> Positions { get; }

    /// <param name="maySort">Whether this is the one list that may move the cells to other slots.</param>
    public static InnerVerletList<T> For(PairData<T> cells, Point point, double range, bool maySort)
    {
        // The stabilized integrator keeps moves by slot while it asks for forces, so its cells must stay where they
        // are.
        var sorts = maySort && !point.Model.Packing.KeepsNeighbours && !point.IsStabilized;
        return new(cells, range, point.Model.Packing.CellParallelSkins, sorts);
    }

    /// <summary>
    /// Brings positions and rows up to date, given the farthest that any cell has moved since the last call.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void After(double travel)
    {
        cells.ReadPositions();
        var isStale = skin.IsUsedUp(travel);
        if (isStale)
            RenewSkins(haveMoved: double.IsFinite(travel));
        var table = Positions;
        var blocks = cells.Storage;
        for (var block = 0; block < blocks.Length; block++)
            table.Store(block, blocks[block].Position);
        if (isStale)
            Prune();
    }

    [MethodImpl(Jit.Hot)]
    private void RenewSkins(bool haveMoved)
    {
        skin.Renew(haveMoved);
        if (!haveMoved || !outer.Skin.HasLeft(leastLeeway))
            RebuildOuter(haveMoved);
        skin.FitInto(outer.Skin);
        var anchors = skin.Anchors;
        for (var block = 0; block < anchors.Length; block++)
            leeways.Store(block, new(anchors[block].Leeway, anchors[block].Leeway));
    }

    [MethodImpl(Jit.Hot)]
    private void RebuildOuter(bool haveMoved)
    {
        rebuilds = haveMoved ? rebuilds + 1 : 0;
        var due = rebuilds % RebuildsPerSort == 0 ? sorter : null;
        outer.Rebuild(due, haveMoved);
        if (due is not null)
            skin.Follow(due.SlotsBefore, cells.Particles.Slots);
    }

    [MethodImpl(Jit.Hot)]
    private void Prune()
    {
        crowding.Span.Clear();
        for (var block = 0; block < cells.Storage.Length; block++)
        {
            var count = outer.CountOf(block);
            var depth = 0;
            Rows.Reserve(block, count);
            for (var first = 0; first < count; first += Page)
            {
                MarkNear(block, first, Math.Min(Page, count - first));
                depth = AppendMarked(block, depth);
            }
            Rows.SetDepth(block, depth);
        }
    }

    /// <summary>Fills <see cref="page"/> and <see cref="near"/>.</summary>
    [MethodImpl(Jit.Hot), SkipLocalsInit]
    private void MarkNear(int block, int first, int count)
    {
        const int half = Page / 2;
        var position = skin.Anchors[block].Position;
        var reach = skin.Anchors[block].Leeway + Precision<T>.InEveryLane(range + VerletSkin<T>.Margin);
        var candidates = outer.CandidatesOf(block) + first;
        var low = Within(position, reach, candidates, 0, Math.Min(count, half));
        var high = Within(position, reach, candidates, half, count);
        var slot = block * Vector<T>.Count;
        var marks = near;
        var others = outer;
        // The last block of floats may have a high half that stands for nothing.
        var lanes = Math.Min(Vector<T>.Count, cells.Particles.Storage.Length * Wide.Count - slot);
        for (var lane = 0; lane < Vector<T>.Count; lane++)
        {
            var word = lane * (sizeof(T) / sizeof(uint));
            var own = (uint)(others.OwnPlace(slot + lane) - first);
            var itself = (ulong)Unsafe.BitCast<bool, byte>(own < Page) << (int)own;
            marks[lane] = (((uint*)&low)[word] | (ulong)((uint*)&high)[word] << half) & ~itself;
        }
        for (var lane = lanes; lane < Vector<T>.Count; lane++)
            marks[lane] = 0;
    }

    /// <summary>A bit for each of up to 32 candidates, in every 32-bit word of a lane.</summary>
    [MethodImpl(Jit.Inline)]
    private Vector<uint> Within(Vector2Wide<T> position, Vector<T> reach, uint* candidates, nint start, nint end)
    {
        var table = Positions;
        var copy = page;
        var ofOthers = leeways;
        var bits = new NearBits<T>();
        for (var k = end - 1; k >= start; k--)
        {
            var offset = candidates[k];
            copy[k] = offset;
            bits.Test(position - table.Broadcast(offset), reach + ofOthers.Broadcast(offset).X);
        }
        return bits.OfEachLane;
    }

    /// <summary>Adds each lane's marked candidates to its column of the block's rows, and returns the depth.</summary>
    [MethodImpl(Jit.Hot)]
    private int AppendMarked(int block, int depthBefore)
    {
        var marks = near.First;
        var offsets = page.First;
        var counts = crowding.First + block * Vector<T>.Count;
        var rows = Rows.Start(block);
        var most = 0;
        var depth = depthBefore;
        for (var lane = 0; lane < Vector<T>.Count; lane++)
        {
            var added = BitOperations.PopCount(marks[lane]);
            most = Greater(most, added);
            depth = Greater(depth, counts[lane] + added);
        }
        // On the first page, the loop below pads every lane.
        if (depthBefore > 0)
            Pad(rows + depthBefore * Vector<T>.Count, rows + depth * Vector<T>.Count);
        // All lanes take as many turns as the fullest, which spares a mispredicted branch for each. Two go together.
        for (var lane = 0; lane < Vector<T>.Count; lane += 2)
        {
            ulong left = marks[lane],
                right = marks[lane + 1];
            uint* ofLeft = rows + counts[lane] * Vector<T>.Count + lane,
                ofRight = rows + counts[lane + 1] * Vector<T>.Count + lane + 1;
            counts[lane] += BitOperations.PopCount(left);
            counts[lane + 1] += BitOperations.PopCount(right);
            for (nint at = 0, end = most * Vector<T>.Count; at < end; at += Vector<T>.Count)
            {
                ofLeft[at] = offsets[ulong.TrailingZeroCount(left)];
                ofRight[at] = offsets[ulong.TrailingZeroCount(right)];
                left &= left - 1;
                right &= right - 1;
            }
        }
        return depth;
    }

    [MethodImpl(Jit.Inline)]
    private void Pad(uint* from, uint* to)
    {
        var twoDummies = page[Page] * 0x1_0000_0001UL;
        for (; from < to; from += 2)
            *(ulong*)from = twoDummies;
    }

    /// <summary>In a loop, Math.Max becomes a branch, which here could not be predicted.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Greater(int a, int b) => a - ((a - b) & ((a - b) >> 31));
}
