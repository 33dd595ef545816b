using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Chemotaxis.Model;

/// <summary>
/// Rearranges two vectors. Each piece of 16 bytes is treated by itself, as the cheapest instructions do. The comments
/// show one piece of floats.
/// </summary>
internal static unsafe class Shuffles
{
    private const byte EvenFloats = 0b10_00_10_00,
        OddFloats = 0b11_01_11_01;

    /// <summary>(a0, b0, a1, b1).</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> ZipLow<T>(Vector<T> a, Vector<T> b) =>
        typeof(T) == typeof(double) ? Evens(a, b) : ZipLow(a.As<T, float>(), b.As<T, float>()).As<float, T>();

    /// <summary>(a2, b2, a3, b3).</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> ZipHigh<T>(Vector<T> a, Vector<T> b) =>
        typeof(T) == typeof(double) ? Odds(a, b) : ZipHigh(a.As<T, float>(), b.As<T, float>()).As<float, T>();

    /// <summary>(a0, a2, b0, b2).</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Evens<T>(Vector<T> a, Vector<T> b) =>
        typeof(T) == typeof(double)
            ? Evens(a.As<T, double>(), b.As<T, double>()).As<double, T>()
            : Evens(a.As<T, float>(), b.As<T, float>()).As<float, T>();

    /// <summary>(a1, a3, b1, b3).</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Odds<T>(Vector<T> a, Vector<T> b) =>
        typeof(T) == typeof(double)
            ? Odds(a.As<T, double>(), b.As<T, double>()).As<double, T>()
            : Odds(a.As<T, float>(), b.As<T, float>()).As<float, T>();

    /// <summary>Two floats from one address, and two from another.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> LoadHalves(byte* low, byte* high) =>
        Sse.IsSupported
            ? Sse.LoadHigh(Sse2.LoadScalarVector128((double*)low).AsSingle(), (float*)high)
            : Vector128.Create(*(Vector64<float>*)low, *(Vector64<float>*)high);

    /// <summary>Half a vector of floats, as doubles.</summary>
    [MethodImpl(Jit.Inline)]
    public static Wide LoadWidened(float* floats)
    {
        if (Wide.Count == 8)
            return Avx512F.ConvertToVector512Double(Vector256.Load(floats)).AsVector();
        if (Wide.Count == 4)
            return Avx.ConvertToVector256Double(Vector128.Load(floats)).AsVector();
        return Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(double*)floats).AsSingle()).AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Wide Evens(Wide a, Wide b)
    {
        if (Wide.Count == 8)
            return Avx512F.UnpackLow(a.AsVector512(), b.AsVector512()).AsVector();
        if (Wide.Count == 4)
            return Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[0], b[0]).AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Wide Odds(Wide a, Wide b)
    {
        if (Wide.Count == 8)
            return Avx512F.UnpackHigh(a.AsVector512(), b.AsVector512()).AsVector();
        if (Wide.Count == 4)
            return Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[1], b[1]).AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Evens(Vector<float> a, Vector<float> b)
    {
        if (Wide.Count == 8)
            return Avx512F.Shuffle(a.AsVector512(), b.AsVector512(), EvenFloats).AsVector();
        if (Wide.Count == 4)
            return Avx.Shuffle(a.AsVector256(), b.AsVector256(), EvenFloats).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.UnzipEven(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[0], a[2], b[0], b[2]).AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Odds(Vector<float> a, Vector<float> b)
    {
        if (Wide.Count == 8)
            return Avx512F.Shuffle(a.AsVector512(), b.AsVector512(), OddFloats).AsVector();
        if (Wide.Count == 4)
            return Avx.Shuffle(a.AsVector256(), b.AsVector256(), OddFloats).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.UnzipOdd(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[1], a[3], b[1], b[3]).AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> ZipLow(Vector<float> a, Vector<float> b)
    {
        if (Wide.Count == 8)
            return Avx512F.UnpackLow(a.AsVector512(), b.AsVector512()).AsVector();
        if (Wide.Count == 4)
            return Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[0], b[0], a[1], b[1]).AsVector();
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<float> ZipHigh(Vector<float> a, Vector<float> b)
    {
        if (Wide.Count == 8)
            return Avx512F.UnpackHigh(a.AsVector512(), b.AsVector512()).AsVector();
        if (Wide.Count == 4)
            return Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector();
        return Vector128.Create(a[2], b[2], a[3], b[3]).AsVector();
    }
}
