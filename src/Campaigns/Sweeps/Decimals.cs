using System.Globalization;
using System.Numerics;

namespace Chemotaxis.Campaigns;

/// <summary>
/// ExactNumber arithmetic on numbers as they were written, so that 0.1 + 2 × 0.1 is the same point as 0.3.
/// </summary>
internal static class Decimals
{
    public static BigInteger WholeSteps(double from, double to, double step)
    {
        var (digits, _) = Align(from, to, step);
        return (digits[1] - digits[0]) / digits[2];
    }

    public static double Step(double from, double step, int k)
    {
        var (digits, exponent) = Align(from, step);
        return Nearest(digits[0] + k * digits[1], exponent);
    }

    /// <summary>from + (to − from) × k / parts.</summary>
    public static double Divide(double from, double to, int k, int parts)
    {
        const int extraDigits = 30;
        var (digits, exponent) = Align(from, to);
        return Nearest(
            (digits[0] * (parts - k) + digits[1] * k) * BigInteger.Pow(10, extraDigits) / parts,
            exponent - extraDigits
        );
    }

    /// <summary>The numbers as whole multiples of one power of ten.</summary>
    private static (BigInteger[] Digits, int Exponent) Align(params double[] numbers)
    {
        var split = Array.ConvertAll(numbers, Split);
        var lowest = split.Min(number => number.Exponent);
        return (
            Array.ConvertAll(split, number => number.Digits * BigInteger.Pow(10, number.Exponent - lowest)),
            lowest
        );
    }

    private static (BigInteger Digits, int Exponent) Split(double number)
    {
        var parts = Parameter.Show(number).Split('E');
        var decimals = parts[0].IndexOf('.') is >= 0 and var point ? parts[0].Length - point - 1 : 0;
        return (
            BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture),
            (parts.Length > 1 ? int.Parse(parts[1]) : 0) - decimals
        );
    }

    private static double Nearest(BigInteger digits, int exponent) =>
        double.Parse($"{digits}E{exponent}", CultureInfo.InvariantCulture);
}
