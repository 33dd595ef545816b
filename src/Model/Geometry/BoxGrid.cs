using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// Finds pairs by sorting the cells into boxes. Rows of boxes are wound around a ring of buckets, so cells that stray
/// far cost no memory, and boxes that are side by side hold one run of cells, which vectors can test.
/// </summary>
internal sealed class BoxGrid
{
    /// <summary>
    /// Boxes are one reach high and half as wide. A cell's neighbours lie in three rows of this many.
    /// </summary>
    private const int BoxesAcross = 5;

    private readonly int buckets,
        bucketsPerRow;

    /// <summary>
    /// Where each bucket's cells start in the sorted arrays. One more bucket takes the cells that have diverged.
    /// </summary>
    private readonly int[] starts;

    private readonly int[] bucketOf,
        firstPairOf;
    private readonly double[] sortedX,
        sortedY;
    private readonly long[] sortedCell;
    private readonly List<Pair> found = [];

    public BoxGrid(int cells)
    {
        buckets = (int)BitOperations.RoundUpToPowerOf2(2 * (uint)Math.Max(cells, 64));
        // Odd, so that a column of boxes goes through all buckets.
        bucketsPerRow = (int)Math.Sqrt(2.0 * buckets) | 1;
        starts = new int[buckets + 1];
        bucketOf = new int[cells];
        firstPairOf = new int[cells];
        sortedX = new double[cells + Wide.Count];
        sortedY = new double[cells + Wide.Count];
        sortedCell = new long[cells + Wide.Count];
    }

    public int Cells => bucketOf.Length;

    /// <summary>Appends, in sorted order, the pairs closer than <paramref name="reach"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Append(ReadOnlySpan<Vec> cells, double reach, List<Pair> pairs)
    {
        SortIntoBuckets(cells, reach);
        found.Clear();
        for (var cell = 0; cell < cells.Length; cell++)
        {
            for (var row = -1; row <= 1 && bucketOf[cell] < buckets; row++)
            {
                var first = (bucketOf[cell] + row * bucketsPerRow - BoxesAcross / 2) & (buckets - 1);
                var end = first + BoxesAcross;
                FindLater(cell, cells[cell], reach, starts[first], starts[Math.Min(end, buckets)]);
                if (end > buckets)
                    FindLater(cell, cells[cell], reach, 0, starts[end - buckets]);
            }
        }
        SortByLaterCell(pairs);
    }

    [MethodImpl(Jit.Hot)]
    private void SortIntoBuckets(ReadOnlySpan<Vec> cells, double reach)
    {
        // A little larger than needed, so that rounding cannot put a neighbour one box too far.
        var perHeight = 1 / (1.001 * reach);
        Array.Clear(starts);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var column = (long)Math.Floor(cells[cell].X * 2 * perHeight);
            var row = (long)Math.Floor(cells[cell].Y * perHeight);
            var isSound = cells[cell].LengthSquared < 1e30;
            bucketOf[cell] = isSound ? (int)(row * bucketsPerRow + column) & (buckets - 1) : buckets;
            starts[bucketOf[cell]]++;
        }
        CountsToEnds(starts);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var place = --starts[bucketOf[cell]];
            sortedX[place] = cells[cell].X;
            sortedY[place] = cells[cell].Y;
            sortedCell[place] = cell;
        }
    }

    /// <summary>Pairs a cell with the later ones that are within reach, in one run of the sorted cells.</summary>
    [MethodImpl(Jit.Inline)]
    private void FindLater(int cell, Vec position, double reach, int start, int end)
    {
        var here = new Vector2Wide(position);
        var reachSquared = new Wide(reach * reach);
        var own = new Vector<long>(cell);
        for (var first = start; first < end; first += 64)
        {
            var near = 0UL;
            var count = Math.Min(64, end - first);
            for (var at = first; at < first + count; at += Wide.Count)
            {
                var isNear = Vector.LessThan(
                    PairGeometry.Square(here - new Vector2Wide(new(sortedX, at), new(sortedY, at))),
                    reachSquared
                );
                near |=
                    WideMath.Bits(isNear & Vector.GreaterThan(new Vector<long>(sortedCell, at), own)) << (at - first);
            }
            for (near &= ulong.MaxValue >> (64 - count); near != 0; near &= near - 1)
                found.Add(new((int)sortedCell[first + BitOperations.TrailingZeroCount(near)], cell));
        }
    }

    /// <summary>
    /// The pairs were found in the order of their earlier cells, and a counting sort keeps that order.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void SortByLaterCell(List<Pair> pairs)
    {
        var next = firstPairOf;
        var unsorted = CollectionsMarshal.AsSpan(found);
        Array.Clear(next);
        foreach (var pair in unsorted)
            next[pair.A]++;
        CountsToEnds(next);
        CollectionsMarshal.SetCount(pairs, pairs.Count + unsorted.Length);
        var sorted = CollectionsMarshal.AsSpan(pairs)[^unsorted.Length..];
        for (var k = unsorted.Length - 1; k >= 0; k--)
            sorted[--next[unsorted[k].A]] = unsorted[k];
    }

    [MethodImpl(Jit.Inline)]
    private static void CountsToEnds(Span<int> counts)
    {
        var sum = 0;
        foreach (ref var count in counts)
        {
            sum += count;
            count = sum;
        }
    }
}
