namespace Chemotaxis.Model;

/// <summary>
/// Sorts cells into boxes, row by row. The rows are wound around a ring of buckets, so cells that stray far cost no
/// memory, and boxes that are side by side hold one run of the sorted cells.
/// </summary>
internal sealed class BoxGrid
{
    /// <summary>
    /// Boxes are one reach high and half as wide. A cell's neighbours lie in three rows of this many.
    /// </summary>
    private const int BoxesAcross = 5;

    private readonly int buckets,
        bucketsPerRow;

    /// <summary>Where each bucket starts in the order. One more bucket takes the cells that have diverged.</summary>
    private readonly int[] starts;

    private readonly int[] bucketOf;

    public BoxGrid(int cells)
    {
        buckets = (int)BitOperations.RoundUpToPowerOf2(2 * (uint)Math.Max(cells, 64));
        // Odd, so that a column of boxes goes through all buckets.
        bucketsPerRow = (int)Math.Sqrt(2.0 * buckets) | 1;
        starts = new int[buckets + 1];
        bucketOf = new int[cells];
        Order = new int[cells];
    }

    /// <summary>The cells, bucket by bucket.</summary>
    public int[] Order { get; }

    [MethodImpl(Jit.Inline)]
    public static void CountsToEnds(Span<int> counts)
    {
        var sum = 0;
        foreach (ref var count in counts)
        {
            sum += count;
            count = sum;
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Sort(ReadOnlySpan<Vec> cells, double reach)
    {
        // A little larger than needed, so that rounding cannot put a neighbour one box too far.
        var perHeight = 1 / (1.001 * reach);
        Array.Clear(starts);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var column = double.ConvertToIntegerNative<long>(Math.Floor(cells[cell].X * 2 * perHeight));
            var row = double.ConvertToIntegerNative<long>(Math.Floor(cells[cell].Y * perHeight));
            var isSound = cells[cell].LengthSquared < 1e30;
            bucketOf[cell] = isSound ? (int)(row * bucketsPerRow + column) & (buckets - 1) : buckets;
            starts[bucketOf[cell]]++;
        }
        CountsToEnds(starts);
        for (var cell = 0; cell < cells.Length; cell++)
            Order[--starts[bucketOf[cell]]] = cell;
    }

    [MethodImpl(Jit.Inline)]
    public int BucketOf(int cell) => bucketOf[cell];

    /// <summary>
    /// The run of the order that holds, in one row, the neighbours of some buckets side by side. Where that passes the
    /// end of the ring, it goes on from zero to <c>Wrapped</c>. Cells that have diverged have no neighbours.
    /// </summary>
    /// <param name="row">−1, 0 or 1.</param>
    [MethodImpl(Jit.Inline)]
    public (int Start, int End, int Wrapped) RunNear(int bucket, int width, int row)
    {
        if (bucket == buckets)
            return default;
        var first = (bucket + row * bucketsPerRow - BoxesAcross / 2) & (buckets - 1);
        var end = first + width - 1 + BoxesAcross;
        return end > buckets
            ? (starts[first], starts[buckets], starts[end - buckets])
            : (starts[first], starts[end], 0);
    }
}
