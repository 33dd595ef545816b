using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// Two cells, the later one first. Lists of pairs are sorted, which fixes the order of every sum over neighbours.
/// </summary>
internal readonly record struct Pair(int A, int B) : IComparable<Pair>
{
    public int CompareTo(Pair other) => A != other.A ? A.CompareTo(other.A) : B.CompareTo(other.B);
}

/// <summary>
/// Finds the pairs of cells within a distance, in time linear in the number of cells. It reuses its buffers.
/// </summary>
internal sealed class PairSearch
{
    /// <summary>Up to here, testing all pairs with vector instructions beats the grid.</summary>
    private const int MostWithoutGrid = 600;

    private double[] xs = [],
        ys = [];
    private GridPairSearch? grid;

    public static List<Pair> Within(ReadOnlySpan<Vec> cells, double reach)
    {
        List<Pair> pairs = [];
        new PairSearch().Append(cells, reach, pairs);
        return pairs;
    }

    /// <summary>Appends, in sorted order, the pairs closer than <paramref name="reach"/>.</summary>
    public void Append(ReadOnlySpan<Vec> cells, double reach, List<Pair> pairs)
    {
        if (cells.Length <= MostWithoutGrid)
        {
            TestAllPairs(cells, reach, pairs);
            return;
        }
        if (grid?.Cells != cells.Length)
            grid = new(cells.Length);
        grid.Append(cells, reach, pairs);
    }

    [MethodImpl(Jit.Hot), SkipLocalsInit]
    private void TestAllPairs(ReadOnlySpan<Vec> cells, double reach, List<Pair> pairs)
    {
        if (xs.Length < cells.Length + Wide.Count)
        {
            xs = new double[cells.Length + Wide.Count];
            ys = new double[cells.Length + Wide.Count];
        }
        for (var cell = 0; cell < cells.Length; cell++)
            (xs[cell], ys[cell]) = cells[cell];
        ref var x = ref Unsafe.As<double, Wide>(ref xs[0]);
        ref var y = ref Unsafe.As<double, Wide>(ref ys[0]);
        var reachSquared = new Wide(reach * reach);
        var words = 0;
        var found = 0;
        // The answers are collected as bits first, so that no branch has to wait for the arithmetic.
        Span<ulong> near = stackalloc ulong[cells.Length * (cells.Length / 64 + 1)];
        for (var a = 1; a < cells.Length; a++)
        {
            var here = new Vector2Wide(cells[a]);
            for (var first = 0; first < a; first += 64)
            {
                var bits = 0UL;
                var count = Math.Min(64, a - first);
                for (
                    nint block = (first + count - 1) / Wide.Count, lowest = first / Wide.Count;
                    block >= lowest;
                    block--
                )
                {
                    var separation = here - new Vector2Wide(Unsafe.Add(ref x, block), Unsafe.Add(ref y, block));
                    bits =
                        bits << Wide.Count
                        | WideMath.Bits(Vector.LessThan(PairGeometry.Square(separation), reachSquared));
                }
                bits &= ulong.MaxValue >> (64 - count);
                near[words++] = bits;
                found += BitOperations.PopCount(bits);
            }
        }
        CollectionsMarshal.SetCount(pairs, pairs.Count + found);
        var room = CollectionsMarshal.AsSpan(pairs)[^found..];
        words = 0;
        found = 0;
        for (var a = 1; a < cells.Length; a++)
            for (var first = 0; first < a; first += 64)
                for (var bits = near[words++]; bits != 0; bits &= bits - 1)
                    room[found++] = new(a, first + BitOperations.TrailingZeroCount(bits));
    }
}
