using System.Runtime.Intrinsics;
using X86 = System.Runtime.Intrinsics.X86;

namespace Chemotaxis.Model;

/// <summary>
/// Functions of a whole vector, built from IEEE-exact operations alone: every processor gives the same bits.
/// </summary>
internal static class WideMath
{
    [MethodImpl(Jit.Inline)]
    public static ref T Lane<T>(this ref Vector<T> vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref vector), lane);

    /// <summary>a × b + c, rounded once.</summary>
    [MethodImpl(Jit.Inline)]
    public static Wide Fma(Wide a, Wide b, Wide c) => Vector.FusedMultiplyAdd(a, b, c);

    /// <summary>The same in either precision.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Fma<T>(Vector<T> a, Vector<T> b, Vector<T> c) =>
        typeof(T) == typeof(double)
            ? Vector.FusedMultiplyAdd(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>()
            : Vector.FusedMultiplyAdd(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>();

    /// <summary>c − a × b, rounded once. Left to itself, the compiler would spend an instruction on the sign.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> LessProduct<T>(Vector<T> c, Vector<T> a, Vector<T> b) =>
        typeof(T) == typeof(double)
            ? LessProduct(c.As<T, double>(), a.As<T, double>(), b.As<T, double>()).As<double, T>()
            : LessProduct(c.As<T, float>(), a.As<T, float>(), b.As<T, float>()).As<float, T>();

    /// <summary>The greater of the two. A candidate that is NaN loses, on every processor.</summary>
    [MethodImpl(Jit.Inline)]
    public static Wide Greater(Wide candidate, Wide best) =>
        Vector.ConditionalSelect(Vector.GreaterThan(candidate, best), candidate, best);

    /// <summary>The lesser of the two. A candidate that is NaN loses, on every processor.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Lesser<T>(Vector<T> candidate, Vector<T> best) =>
        Vector.ConditionalSelect(Vector.LessThan(candidate, best), candidate, best);

    [MethodImpl(Jit.Inline)]
    public static double GreatestLane(Wide vector)
    {
        var greatest = vector[0];
        for (var lane = 1; lane < Wide.Count; lane++)
            greatest = double.MaxNative(greatest, vector[lane]);
        return greatest;
    }

    /// <summary>One bit for each lane of a comparison.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Bits(Vector<long> mask) =>
        Wide.Count switch
        {
            2 => mask.AsVector128().ExtractMostSignificantBits(),
            4 => mask.AsVector256().ExtractMostSignificantBits(),
            _ => mask.AsVector512().ExtractMostSignificantBits(),
        };

    /// <summary>
    /// The position of each lane's lowest set bit, which is the exponent of that bit as a number. It must be below 63.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<long> LowestBit(Vector<long> bits) =>
        (Vector.AsVectorInt64(Vector.ConvertToDouble(bits & -bits)) >>> 52) - new Vector<long>(1023);

    /// <summary>eˣ within 4e-16 of its value. The argument is clamped to ±700.</summary>
    [MethodImpl(Jit.Inline)]
    public static Wide Exp(Wide x)
    {
        x = Vector.Clamp(x, new Wide(-700), new Wide(700));
        // Adding 1.5 × 2⁵² rounds to a whole number k, and leaves it in the low bits.
        var rounder = new Wide(6755399441055744.0);
        var shifted = Fma(x, new Wide(1.4426950408889634), rounder);
        var k = shifted - rounder;
        var rest = Fma(k, new Wide(-2.3190468138462996e-17), Fma(k, new Wide(-0.6931471805599453), x));
        var sum = Fma(new Wide(1.0 / 479001600), rest, new Wide(1.0 / 39916800));
        sum = Fma(
            Fma(Fma(sum, rest, new Wide(1.0 / 3628800)), rest, new Wide(1.0 / 362880)),
            rest,
            new Wide(1.0 / 40320)
        );
        sum = Fma(Fma(Fma(sum, rest, new Wide(1.0 / 5040)), rest, new Wide(1.0 / 720)), rest, new Wide(1.0 / 120));
        sum = Fma(Fma(Fma(sum, rest, new Wide(1.0 / 24)), rest, new Wide(1.0 / 6)), rest, new Wide(0.5));
        sum = Fma(Fma(sum, rest, Wide.One), rest, Wide.One);
        return sum * Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + new Vector<long>(1023)) << 52);
    }

    [MethodImpl(Jit.Inline)]
    private static Wide LessProduct(Wide c, Wide a, Wide b) =>
        Wide.Count == 4 && X86.Fma.IsSupported
            ? X86.Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
            : Vector.FusedMultiplyAdd(-a, b, c);

    [MethodImpl(Jit.Inline)]
    private static Vector<float> LessProduct(Vector<float> c, Vector<float> a, Vector<float> b) =>
        Wide.Count == 4 && X86.Fma.IsSupported
            ? X86.Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
            : Vector.FusedMultiplyAdd(-a, b, c);
}
