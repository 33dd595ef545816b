using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Chemotaxis.Model;

/// <summary>One xoshiro128++ generator (Blackman and Vigna, 2021) in each 32-bit lane.</summary>
internal struct Xoshiro
{
    private Vector<uint> s0,
        s1,
        s2,
        s3;

    /// <summary>The 128 bits of state of one lane.</summary>
    public (ulong, ulong) this[int lane]
    {
        get =>
            (
                Word(ref s0, lane) | (ulong)Word(ref s1, lane) << 32,
                Word(ref s2, lane) | (ulong)Word(ref s3, lane) << 32
            );
        set
        {
            Word(ref s0, lane) = (uint)value.Item1;
            Word(ref s1, lane) = (uint)(value.Item1 >> 32);
            Word(ref s2, lane) = (uint)value.Item2;
            Word(ref s3, lane) = (uint)(value.Item2 >> 32);
        }
    }

    [MethodImpl(Jit.Inline)]
    public Vector<uint> Next()
    {
        var result = RotateLeft(s0 + s3, 7) + s0;
        var shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = RotateLeft(s3, 11);
        return result;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<uint> RotateLeft(Vector<uint> x, [System.Diagnostics.CodeAnalysis.ConstantExpected] byte bits)
    {
        if (Vector<uint>.Count == 16)
            return Avx512F.RotateLeft(x.AsVector512(), bits).AsVector();
        if (Vector<uint>.Count == 8 && Avx512F.VL.IsSupported)
            return Avx512F.VL.RotateLeft(x.AsVector256(), bits).AsVector();
        return x << bits | x >>> (32 - bits);
    }

    private static ref uint Word(ref Vector<uint> vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<uint>, uint>(ref vector), lane);
}
