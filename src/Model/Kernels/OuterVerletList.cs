namespace Chemotaxis.Model;

/// <summary>
/// A cell-parallel Verlet list with a thick skin. Each block has one list of candidates, in order of rank: all cells
/// that can come within reach of any of its own before the next rebuild. The closer its cells are, the shorter that is.
/// </summary>
internal sealed unsafe class OuterVerletList<T>(PairData<T> cells, double range, Leeway leeway)
    where T : unmanaged
{
    /// <summary>A power of two. More would make fewer lists of near blocks, but longer ones.</summary>
    private const int BucketsPerList = 4;

    private readonly double reach = range + 2 * (leeway.Most + VerletSkin<T>.Margin);
    private readonly BoxGrid grid = new(cells.Particles.Cells);
    private readonly Vec[] positions = new Vec[cells.Particles.Cells];

    /// <summary>For each cell, the part of <see cref="nearBlocks"/> with the blocks in the boxes around it.</summary>
    private readonly AlignedArray<(int Start, int End)> around = new(cells.Particles.Cells);

    /// <summary>The block of each cell, in the grid's order.</summary>
    private readonly AlignedArray<int> blockAt = new(cells.Particles.Cells);

    /// <summary>For each block, the last bucket that has listed it as near.</summary>
    private readonly AlignedArray<int> listedBy = new(cells.Storage.Length);

    private readonly AlignedArray<int> starts = new(cells.Storage.Length + 1);
    private readonly AlignedArray<int> ownPlaces = new(cells.Storage.Length * Vector<T>.Count);
    private AlignedArray<int> nearBlocks;
    private AlignedArray<Candidate> found;
    private AlignedArray<uint> candidates;

    public VerletSkin<T> Skin { get; } = new(cells, leeway);

    /// <summary>Their offsets in a <see cref="CellTable{T}"/>. The block's own cells are among them.</summary>
    [MethodImpl(Jit.Inline)]
    public uint* CandidatesOf(int block) => candidates.First + starts[block];

    [MethodImpl(Jit.Inline)]
    public int CountOf(int block) => starts[block + 1] - starts[block];

    /// <summary>Where the cell in a slot stands among its own block's candidates.</summary>
    [MethodImpl(Jit.Inline)]
    public int OwnPlace(int slot) => ownPlaces[slot];

    /// <param name="sorter">Null to leave the cells in their slots.</param>
    /// <param name="haveMoved">False if they were placed anew.</param>
    [MethodImpl(Jit.Hot)]
    public void Rebuild(ParticleSorter? sorter, bool haveMoved)
    {
        Skin.Renew(haveMoved);
        cells.Particles.ReadPositions(0, positions);
        grid.Sort(positions, reach);
        if (sorter is not null)
        {
            sorter.Sort(grid.Order);
            cells.ReadPositions();
            Skin.Follow(sorter.SlotsBefore, cells.Particles.Slots);
        }
        ListNearBlocks();
        SortByBlock(FindCandidates());
        // The spare lanes are copies of the last cell, and stay so if they have its neighbours.
        ownPlaces.Span[positions.Length..].Fill(ownPlaces[positions.Length - 1]);
    }

    /// <summary>The cells of a few buckets share a list.</summary>
    [MethodImpl(Jit.Hot)]
    private void ListNearBlocks()
    {
        var order = grid.Order;
        var slots = cells.Particles.Slots;
        for (var place = 0; place < order.Length; place++)
            blockAt[place] = (int)((uint)slots[order[place]].Index / (uint)Vector<T>.Count);
        listedBy.Span.Fill(-1);
        var bucket = -1;
        var first = 0;
        var count = 0;
        foreach (var cell in order)
        {
            if ((grid.BucketOf(cell) & -BucketsPerList) != bucket)
            {
                bucket = grid.BucketOf(cell) & -BucketsPerList;
                first = count;
                if (nearBlocks.Length <= count + listedBy.Length)
                    nearBlocks = nearBlocks.Grown(count + listedBy.Length + 1);
                for (var row = -1; row <= 1; row++)
                {
                    var (start, end, wrapped) = grid.RunNear(bucket, BucketsPerList, row);
                    count = AppendBlocks(start, end, bucket, count);
                    count = AppendBlocks(0, wrapped, bucket, count);
                }
            }
            around[cell] = (first, count);
        }
    }

    /// <summary>Each block is written, but only a new one is counted. That needs no branch.</summary>
    [MethodImpl(Jit.Inline)]
    private int AppendBlocks(int start, int end, int bucket, int count)
    {
        var listed = listedBy;
        var list = nearBlocks;
        for (int* block = blockAt.First + start, last = blockAt.First + end; block < last; block++)
        {
            list[count] = *block;
            count += Unsafe.BitCast<bool, byte>(listed[*block] != bucket);
            listed[*block] = bucket;
        }
        return count;
    }

    /// <summary>Offers the cells, by rank, to the blocks around them, and counts each block's candidates.</summary>
    [MethodImpl(Jit.Hot)]
    private int FindCandidates()
    {
        var blocks = Skin.Anchors;
        var counts = starts;
        var slots = cells.Particles.Slots;
        var withoutLeeway = Precision<T>.InEveryLane(range + 2 * VerletSkin<T>.Margin);
        var total = 0;
        counts.Span.Clear();
        for (var cell = 0; cell < slots.Length; cell++)
        {
            var (start, end) = around[cell];
            if (found.Length < total + end - start)
                found = found.Grown(total + end - start);
            var slot = slots[cell].Index;
            var (ownBlock, lane) = uint.DivRem((uint)slot, (uint)Vector<T>.Count);
            ref var own = ref blocks[(nint)ownBlock].Position;
            var here = new Vector2Wide<T>(new(own.X.Lane((int)lane)), new(own.Y.Lane((int)lane)));
            var ownReach = withoutLeeway + new Vector<T>(blocks[(nint)ownBlock].Leeway.Lane((int)lane));
            var offset = CellTable<T>.OffsetOf(slot);
            var next = found.First + total;
            ownPlaces[slot] = counts[(nint)ownBlock];
            for (int* near = nearBlocks.First + start, last = nearBlocks.First + end; near < last; near++)
            {
                var block = *near;
                var other = blocks.First + block;
                var both = ownReach + other->Leeway;
                var isNear = Vector.LessThanAny((here - other->Position).LengthSquared, both * both);
                *next = new(block, offset);
                next += Unsafe.BitCast<bool, byte>(isNear);
                counts[block] += Unsafe.BitCast<bool, byte>(isNear);
            }
            total = (int)(next - found.First);
        }
        return total;
    }

    /// <summary>A counting sort, which keeps the cells in the order in which they were found.</summary>
    [MethodImpl(Jit.Hot)]
    private void SortByBlock(int total)
    {
        if (candidates.Length < total)
            candidates = candidates.Grown(total);
        var ends = starts;
        var sorted = candidates;
        BoxGrid.CountsToEnds(ends.Span);
        for (Candidate* first = found.First, next = first + total; next > first;)
        {
            next--;
            sorted[--ends[next->Block]] = next->Offset;
        }
    }

    private readonly record struct Candidate(int Block, uint Offset);
}
