using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Chemotaxis.Model;

/// <summary>
/// Moves values between lanes and arrays with one entry for each cell. Each method says what it does in a plain loop,
/// after a short cut that does the same with the shuffles of 256-bit AVX.
/// </summary>
internal static unsafe class Transpose
{
    private static bool Shuffles { [MethodImpl(Jit.Inline)] get => Avx.IsSupported && Wide.Count == 4; }

    [MethodImpl(Jit.Inline)]
    public static void Scatter(Vector2Wide lanes, Vector128<double>* cells)
    {
        if (Shuffles)
        {
            var (even, odd) = Interleave(lanes.X.AsVector256(), lanes.Y.AsVector256());
            (cells[0], cells[1], cells[2], cells[3]) = (even.GetLower(), odd.GetLower(), even.GetUpper(), odd.GetUpper());
            return;
        }
        for (var lane = 0; lane < Wide.Count; lane++) cells[lane] = Vector128.Create(lanes.X[lane], lanes.Y[lane]);
    }

    [MethodImpl(Jit.Inline)]
    public static Vector2Wide Separations(Vector128<double>* cells, Pair* pairs)
    {
        if (Shuffles)
        {
            var (x, y) = Interleave(
                Vector256.Create(cells[pairs[0].A] - cells[pairs[0].B], cells[pairs[2].A] - cells[pairs[2].B]),
                Vector256.Create(cells[pairs[1].A] - cells[pairs[1].B], cells[pairs[3].A] - cells[pairs[3].B]));
            return new(x.AsVector(), y.AsVector());
        }
        Vector2Wide lanes = default;
        for (var lane = 0; lane < Wide.Count; lane++) lanes[lane] = Unsafe.BitCast<Vector128<double>, Vec>(cells[pairs[lane].A] - cells[pairs[lane].B]);
        return lanes;
    }

    [MethodImpl(Jit.Inline)]
    public static Wide Sums(double* cells, Pair* pairs)
    {
        if (Shuffles)
        {
            return (Vector256.Create(cells[pairs[0].A], cells[pairs[1].A], cells[pairs[2].A], cells[pairs[3].A])
                + Vector256.Create(cells[pairs[0].B], cells[pairs[1].B], cells[pairs[2].B], cells[pairs[3].B])).AsVector();
        }
        Wide lanes = default;
        for (var lane = 0; lane < Wide.Count; lane++) lanes.Lane(lane) = cells[pairs[lane].A] + cells[pairs[lane].B];
        return lanes;
    }

    /// <summary>Adds each lane's four values to its pair's first cell, and subtracts them from the second.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddAndSubtract(Vector2Wide first, Vector2Wide second, Vector256<double>* cells, Pair* pairs)
    {
        if (Shuffles)
        {
            var (firstEven, firstOdd) = Interleave(first.X.AsVector256(), first.Y.AsVector256());
            var (secondEven, secondOdd) = Interleave(second.X.AsVector256(), second.Y.AsVector256());
            AddAndSubtract(Avx.Permute2x128(firstEven, secondEven, 0x20), cells, pairs[0]);
            AddAndSubtract(Avx.Permute2x128(firstOdd, secondOdd, 0x20), cells, pairs[1]);
            AddAndSubtract(Avx.Permute2x128(firstEven, secondEven, 0x31), cells, pairs[2]);
            AddAndSubtract(Avx.Permute2x128(firstOdd, secondOdd, 0x31), cells, pairs[3]);
            return;
        }
        for (var lane = 0; lane < Wide.Count; lane++)
            AddAndSubtract(Vector256.Create(first.X[lane], first.Y[lane], second.X[lane], second.Y[lane]), cells, pairs[lane]);
    }

    [MethodImpl(Jit.Inline)]
    public static void Gather(Vector256<double>* cells, out Vector2Wide first, out Vector2Wide second)
    {
        if (Shuffles)
        {
            var (firstX, firstY) = Interleave(Avx.Permute2x128(cells[0], cells[2], 0x20), Avx.Permute2x128(cells[1], cells[3], 0x20));
            var (secondX, secondY) = Interleave(Avx.Permute2x128(cells[0], cells[2], 0x31), Avx.Permute2x128(cells[1], cells[3], 0x31));
            first = new(firstX.AsVector(), firstY.AsVector());
            second = new(secondX.AsVector(), secondY.AsVector());
            return;
        }
        (first, second) = (default, default);
        for (var lane = 0; lane < Wide.Count; lane++) (first[lane], second[lane]) = (((Vec*)(cells + lane))[0], ((Vec*)(cells + lane))[1]);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddAndSubtract(Vector256<double> values, Vector256<double>* cells, Pair pair)
    {
        cells[pair.A] += values;
        cells[pair.B] -= values;
    }

    [MethodImpl(Jit.Inline)]
    private static (Vector256<double> Even, Vector256<double> Odd) Interleave(Vector256<double> a, Vector256<double> b) =>
        (Avx.UnpackLow(a, b), Avx.UnpackHigh(a, b));
}
