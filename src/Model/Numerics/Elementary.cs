using System.Runtime.Intrinsics.X86;

namespace Chemotaxis.Model;

/// <summary>
/// The functions that typed equations can call. They use IEEE-exact operations alone, so every processor gives the same
/// bits, and no lane depends on another. Each states the largest error that its test allows against the runtime's own.
/// </summary>
internal static class Elementary
{
    /// <summary>Adding 1.5 × 2⁵² rounds to a whole number, and leaves it in the low bits.</summary>
    private const double Rounder = 6755399441055744.0;

    private const double Ln2 = 0.6931471805599453,
        Ln2Rest = 2.3190468138462996e-17;
    private const double LargestAngle = 1e12,
        SmallestNormal = 2.2250738585072014e-308;
    private const int LargestWholeExponent = 64;

    /// <summary>Within 5e-16 of its value. It overflows to infinity, and underflows to zero.</summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Exp(Wide x)
    {
        var (rest, power) = ReduceByLn2(Vector.Clamp(x, new Wide(-746), new Wide(710)));
        // Two factors reach the powers that one double cannot hold.
        var half = power >> 1;
        return (ExpMinusOneNearZero(rest) + Wide.One) * TwoToThe(half) * TwoToThe(power - half);
    }

    /// <summary>Within 5e-16 of its value. It is −∞ at zero, and NaN below.</summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Log(Wide x)
    {
        var isTiny = Vector.LessThan(x, new Wide(SmallestNormal));
        var bits = Vector.AsVectorInt64(Vector.ConditionalSelect(isTiny, x * new Wide(1L << 54), x));
        // x = 2^exponent × mantissa, with the mantissa between √½ and √2.
        var exponent = (bits - Vector.AsVectorInt64(new Wide(0.7071067811865476))) >> 52;
        var mantissa = Vector.AsVectorDouble(bits - (exponent << 52));
        var twos = ToDouble(exponent - (isTiny & new Vector<long>(54)));
        var ratio = (mantissa - Wide.One) / (mantissa + Wide.One);
        var log = WideMath.Fma(
            twos,
            new Wide(Ln2),
            WideMath.Fma(twos, new Wide(Ln2Rest), OddSeries(ratio + ratio, ratio * ratio))
        );

        log = Vector.ConditionalSelect(Vector.LessThan(x, new Wide(double.PositiveInfinity)), log, x);
        log = Vector.ConditionalSelect(Vector.Equals(x, Wide.Zero), new Wide(double.NegativeInfinity), log);
        return Vector.ConditionalSelect(Vector.LessThan(x, Wide.Zero), new Wide(double.NaN), log);
    }

    /// <summary>Within 3e-16, in absolute terms, for angles up to 10¹². Beyond that it is NaN.</summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Sin(Wide x) => Sine(x, quartersAhead: 0);

    /// <summary>The same.</summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Cos(Wide x) => Sine(x, quartersAhead: 1);

    /// <summary>Within 7e-16 of its value.</summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Tanh(Wide x)
    {
        var (rest, power) = ReduceByLn2(Vector.Min(Vector.Abs(x + x), new Wide(40)));
        var scale = TwoToThe(power);
        var grown = WideMath.Fma(scale, ExpMinusOneNearZero(rest), scale - Wide.One);
        return Vector.CopySign(grown / (grown + new Wide(2)), x);
    }

    /// <summary>Within 1e-15 of its value. It is zero at the origin, and NaN where both are infinite.</summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Atan2(Wide y, Wide x)
    {
        var across = Vector.Abs(y);
        var along = Vector.Abs(x);
        var larger = Vector.Max(across, along);
        var tangent = Vector.ConditionalSelect(
            Vector.Equals(larger, Wide.Zero),
            Wide.Zero,
            Vector.Min(across, along) / larger
        );
        // Turning by π/4 and halving the angle bring the tangent below 0.2, where the series is short.
        var isSteep = Vector.GreaterThan(tangent, new Wide(0.41421356237309503));
        tangent = Vector.ConditionalSelect(isSteep, (tangent - Wide.One) / (tangent + Wide.One), tangent);
        tangent /= Wide.One + Vector.SquareRoot(WideMath.Fma(tangent, tangent, Wide.One));
        var angle =
            OddSeries(tangent + tangent, -(tangent * tangent))
            + Vector.ConditionalSelect(isSteep, new Wide(Math.PI / 4), Wide.Zero);
        angle = Vector.ConditionalSelect(Vector.GreaterThan(across, along), new Wide(Math.PI / 2) - angle, angle);
        angle = Vector.ConditionalSelect(Vector.LessThan(x, Wide.Zero), new Wide(Math.PI) - angle, angle);
        return Vector.ConditionalSelect(Vector.LessThan(y, Wide.Zero), -angle, angle);
    }

    /// <summary>
    /// Within 5e-16 × (1 + |b| + |b ln a|) of its value. Whole exponents up to 64 are products, so 2³ is exactly 8.
    /// A negative base takes whole exponents, and gives NaN with any other.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static Wide Power(Wide a, Wide b)
    {
        var isWhole = Vector.Equals(b, Vector.Floor(b));
        var isProduct = isWhole & Vector.LessThanOrEqual(Vector.Abs(b), new Wide(LargestWholeExponent));
        var product = WholePower(a, Vector.ConditionalSelect(isProduct, b, Wide.Zero));
        if (isProduct == Vector<long>.AllBitsSet)
            return product;

        var size = Exp(b * Log(Vector.ConditionalSelect(isWhole, Vector.Abs(a), a)));
        var half = b * new Wide(0.5);
        var isOdd = Vector.AndNot(isWhole, Vector.Equals(half, Vector.Floor(half)));
        return Vector.ConditionalSelect(
            isProduct,
            product,
            Vector.ConditionalSelect(isOdd, Vector.CopySign(size, a), size)
        );
    }

    /// <summary>
    /// As Python's: the first, unless the second is less. One instruction of x86 has just that meaning.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Min<T>(Vector<T> a, Vector<T> b) =>
        Sse2.IsSupported ? Vector.MinNative(b, a) : Vector.ConditionalSelect(Vector.LessThan(b, a), b, a);

    /// <summary>The same for the greater.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Max<T>(Vector<T> a, Vector<T> b) =>
        Sse2.IsSupported ? Vector.MaxNative(b, a) : Vector.ConditionalSelect(Vector.GreaterThan(b, a), b, a);

    [MethodImpl(Jit.Inline)]
    private static Wide WholePower(Wide a, Wide exponent)
    {
        var product = Wide.One;
        var square = a;
        for (var rest = LowBits(Vector.Abs(exponent) + new Wide(Rounder)); rest != Vector<long>.Zero; rest >>>= 1)
        {
            product = Vector.ConditionalSelect(-(rest & Vector<long>.One), product * square, product);
            square *= square;
        }
        var isInverse = Vector.LessThan(exponent, Wide.Zero);
        return isInverse == Vector<long>.Zero
            ? product
            : Vector.ConditionalSelect(isInverse, Wide.One / product, product);
    }

    /// <summary>x = power × ln 2 + rest.</summary>
    [MethodImpl(Jit.Inline)]
    private static (Wide Remainder, Vector<long> Power) ReduceByLn2(Wide x)
    {
        var shifted = WideMath.Fma(x, new Wide(1 / Ln2), new Wide(Rounder));
        var power = shifted - new Wide(Rounder);
        return (WideMath.Fma(power, new Wide(-Ln2Rest), WideMath.Fma(power, new Wide(-Ln2), x)), LowBits(shifted));
    }

    /// <summary>Taylor's series up to x¹³, for |x| ≤ ln 2 / 2.</summary>
    [MethodImpl(Jit.Inline)]
    private static Wide ExpMinusOneNearZero(Wide x)
    {
        var sum = Horner(new Wide(1.0 / 6227020800), x, 1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800);
        sum = Horner(sum, x, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040);
        sum = Horner(sum, x, 1.0 / 720, 1.0 / 120, 1.0 / 24);
        return Horner(sum, x, 1.0 / 6, 0.5, 1) * x;
    }

    /// <summary>factor × (1 + z/3 + z²/5 + …), for |z| ≤ 0.04: the series of atanh, or with −z that of atan.</summary>
    [MethodImpl(Jit.Inline)]
    private static Wide OddSeries(Wide factor, Wide z)
    {
        var sum = Horner(new Wide(1.0 / 21), z, 1.0 / 19, 1.0 / 17, 1.0 / 15);
        sum = Horner(sum, z, 1.0 / 13, 1.0 / 11, 1.0 / 9);
        sum = Horner(sum, z, 1.0 / 7, 1.0 / 5, 1.0 / 3);
        return WideMath.Fma(factor * z, sum, factor);
    }

    /// <summary>Takes off whole quarter turns, with π/2 in two parts, and uses Taylor's series for the rest.</summary>
    [MethodImpl(Jit.Inline)]
    private static Wide Sine(Wide x, long quartersAhead)
    {
        var shifted = WideMath.Fma(x, new Wide(2 / Math.PI), new Wide(Rounder));
        var quarters = shifted - new Wide(Rounder);
        var rest = WideMath.Fma(
            quarters,
            new Wide(-6.123233995736766e-17),
            WideMath.Fma(quarters, new Wide(-Math.PI / 2), x)
        );
        var z = -(rest * rest);
        var sin = Horner(new Wide(1.0 / 1307674368000), z, 1.0 / 6227020800, 1.0 / 39916800, 1.0 / 362880);
        sin = WideMath.Fma(Horner(sin, z, 1.0 / 5040, 1.0 / 120, 1.0 / 6), z * rest, rest);
        var cos = Horner(new Wide(1.0 / 20922789888000), z, 1.0 / 87178291200, 1.0 / 479001600, 1.0 / 3628800);
        cos = Horner(cos, z, 1.0 / 40320, 1.0 / 720, 1.0 / 24);
        cos = WideMath.Fma(WideMath.Fma(cos, z, new Wide(0.5)), z, Wide.One);

        var quadrant = LowBits(shifted) + new Vector<long>(quartersAhead);
        var value = Vector.ConditionalSelect(-(quadrant & Vector<long>.One), cos, sin);
        var signed = value ^ Vector.AsVectorDouble((quadrant >>> 1) << 63);
        return Vector.ConditionalSelect(
            Vector.LessThanOrEqual(Vector.Abs(x), new Wide(LargestAngle)),
            signed,
            new Wide(double.NaN)
        );
    }

    /// <summary>Three more terms of a polynomial.</summary>
    [MethodImpl(Jit.Inline)]
    private static Wide Horner(Wide sum, Wide x, double first, double second, double third) =>
        WideMath.Fma(WideMath.Fma(WideMath.Fma(sum, x, new Wide(first)), x, new Wide(second)), x, new Wide(third));

    [MethodImpl(Jit.Inline)]
    private static Vector<long> LowBits(Wide rounded) =>
        Vector.AsVectorInt64(rounded) - Vector.AsVectorInt64(new Wide(Rounder));

    [MethodImpl(Jit.Inline)]
    private static Wide ToDouble(Vector<long> small) =>
        Vector.AsVectorDouble(small + Vector.AsVectorInt64(new Wide(Rounder))) - new Wide(Rounder);

    [MethodImpl(Jit.Inline)]
    private static Wide TwoToThe(Vector<long> power) => Vector.AsVectorDouble((power + new Vector<long>(1023)) << 52);
}
