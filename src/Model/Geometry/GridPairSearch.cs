using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>Finds the pairs among many cells, by testing the runs of a <see cref="BoxGrid"/> with vectors.</summary>
internal sealed class GridPairSearch(int cells)
{
    private readonly BoxGrid grid = new(cells);
    private readonly int[] firstPairOf = new int[cells];
    private readonly double[] sortedX = new double[cells + Wide.Count],
        sortedY = new double[cells + Wide.Count];
    private readonly long[] sortedCell = new long[cells + Wide.Count];
    private readonly List<Pair> found = [];

    public int Cells => firstPairOf.Length;

    /// <summary>Appends, in sorted order, the pairs closer than <paramref name="reach"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Append(ReadOnlySpan<Vec> positions, double reach, List<Pair> pairs)
    {
        grid.Sort(positions, reach);
        for (var place = 0; place < positions.Length; place++)
        {
            sortedCell[place] = grid.Order[place];
            (sortedX[place], sortedY[place]) = positions[grid.Order[place]];
        }
        found.Clear();
        for (var cell = 0; cell < positions.Length; cell++)
        {
            for (var row = -1; row <= 1; row++)
            {
                var (start, end, wrapped) = grid.RunNear(grid.BucketOf(cell), width: 1, row);
                FindLater(cell, positions[cell], reach, start, end);
                FindLater(cell, positions[cell], reach, 0, wrapped);
            }
        }
        SortByLaterCell(pairs);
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
        BoxGrid.CountsToEnds(next);
        CollectionsMarshal.SetCount(pairs, pairs.Count + unsorted.Length);
        var sorted = CollectionsMarshal.AsSpan(pairs)[^unsorted.Length..];
        for (var k = unsorted.Length - 1; k >= 0; k--)
            sorted[--next[unsorted[k].A]] = unsorted[k];
    }
}
