using System.Numerics;
using System.Runtime.CompilerServices;

namespace Chemotaxis.Results;

/// <summary>
/// Digits × 2^Exponent, never rounded. Sums of these do not depend on their order, and variances lose nothing to
/// cancellation.
/// </summary>
internal readonly record struct ExactNumber
{
    /// <summary>This many products of two 53-bit mantissas fit in 128 bits.</summary>
    private const int MostPerBucket = 1 << 20;

    [ThreadStatic]
    private static Int128[]? buckets;

    public ExactNumber(BigInteger digits, int exponent)
    {
        var zeros = digits.IsZero ? 0 : (int)BigInteger.TrailingZeroCount(digits);
        Digits = digits >> zeros;
        Exponent = digits.IsZero ? 0 : exponent + zeros;
    }

    public BigInteger Digits { get; }
    public int Exponent { get; }

    public static implicit operator ExactNumber(double value)
    {
        var (mantissa, biased) = Split(value);
        return new(mantissa, biased - 1075);
    }

    public static ExactNumber operator +(ExactNumber a, ExactNumber b)
    {
        var lowest = Math.Min(a.Exponent, b.Exponent);
        return new((a.Digits << a.Exponent - lowest) + (b.Digits << b.Exponent - lowest), lowest);
    }

    public static ExactNumber operator -(ExactNumber a, ExactNumber b) => a + new ExactNumber(-b.Digits, b.Exponent);

    public static ExactNumber operator *(ExactNumber a, ExactNumber b) =>
        new(a.Digits * b.Digits, a.Exponent + b.Exponent);

    /// <summary>Σ row[first] × row[second] over the rows that have both; with no second column, Σ row[first].</summary>
    public static ExactNumber Sum(Rows rows, int first, int? second = null)
    {
        ExactNumber sum = default;
        for (var done = 0; done < rows.Count; done += MostPerBucket)
            sum += SumByExponent(
                rows.Values.AsSpan(
                    done * rows.Table.Width,
                    Math.Min(MostPerBucket, rows.Count - done) * rows.Table.Width
                ),
                rows.Table.Width,
                first,
                second ?? -1
            );
        return sum;
    }

    public double ToDouble()
    {
        var dropped = (int)Math.Max(0, Digits.GetBitLength() - 62);
        return Math.ScaleB((long)(Digits >> dropped), Exponent + dropped);
    }

    /// <summary>Terms with one exponent add up as integers, which leaves only a few big additions.</summary>
    [MethodImpl(Jit.Hot)]
    private static ExactNumber SumByExponent(ReadOnlySpan<double> values, int width, int first, int second)
    {
        buckets ??= new Int128[4096];
        var sums = buckets;
        var lowest = sums.Length;
        var highest = 0;
        for (var at = 0; at < values.Length; at += width)
        {
            var x = values[at + first];
            var y = second < 0 ? 1 : values[at + second];
            if (x == 0 || y == 0 || !double.IsFinite(x) || !double.IsFinite(y))
                continue;
            var (a, i) = Split(x);
            var (b, j) = Split(y);
            sums[i + j] += Math.BigMul(a, b);
            lowest = Math.Min(lowest, i + j);
            highest = Math.Max(highest, i + j);
        }
        var digits = BigInteger.Zero;
        for (var exponent = lowest; exponent <= highest; exponent++)
        {
            if (sums[exponent] != 0)
                digits += (BigInteger)sums[exponent] << exponent - lowest;
            sums[exponent] = 0;
        }
        return new(digits, lowest - 2 * 1075);
    }

    [MethodImpl(Jit.Inline)]
    private static (long Mantissa, int BiasedExponent) Split(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        var biased = (int)(bits >> 52) & 0x7FF;
        var mantissa = bits & (1L << 52) - 1 | (biased == 0 ? 0 : 1L << 52);
        return ((mantissa ^ bits >> 63) - (bits >> 63), Math.Max(biased, 1));
    }
}
