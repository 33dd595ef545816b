namespace Chemotaxis.Model;

/// <summary>
/// Elementary functions within 1e-15, with the same bits on every platform. The runtime's own differ between them.
/// </summary>
internal static class PortableMath
{
    public static double Exp(double x) => WideMath.Exp(new Wide(x))[0];

    /// <summary>The natural logarithm of a positive number.</summary>
    public static double Log(double x)
    {
        var exponent = Math.ILogB(x * Math.Sqrt(0.5)) + 1;
        var mantissa = Math.ScaleB(x, -exponent);
        return exponent * 0.6931471805599453 + 2 * OddSeries((mantissa - 1) / (mantissa + 1), sign: 1);
    }

    /// <summary>The unit vector (cos, sin) at an angle in radians.</summary>
    public static Vec Direction(double angle)
    {
        var quarters = Math.Round(angle / (Math.PI / 2));
        var rest = Math.FusedMultiplyAdd(
            -quarters,
            6.123233995736766e-17,
            Math.FusedMultiplyAdd(-quarters, Math.PI / 2, angle)
        );
        double cos = 1,
            sin = 1;
        for (var n = 16; n > 0; n -= 2)
        {
            cos = 1 - cos * (rest * rest / (n * (n - 1)));
            sin = 1 - sin * (rest * rest / (n * (n + 1)));
        }
        sin *= rest;
        return ((long)quarters & 3) switch
        {
            0 => new(cos, sin),
            1 => new(-sin, cos),
            2 => new(-cos, -sin),
            _ => new(sin, -cos),
        };
    }

    /// <summary>The angle of a vector, from −π to π; zero for the zero vector.</summary>
    public static double AngleOf(Vec vector)
    {
        var across = Math.Abs(vector.Y);
        var along = Math.Abs(vector.X);
        if (across == 0 && along == 0)
            return 0;
        var tangent = Math.Min(across, along) / Math.Max(across, along);
        // Two halvings bring the tangent below 0.2, where the series is short.
        for (var halving = 0; halving < 2; halving++)
            tangent /= 1 + Math.Sqrt(1 + tangent * tangent);
        var angle = 4 * OddSeries(tangent, sign: -1);
        if (across > along)
            angle = Math.PI / 2 - angle;
        if (vector.X < 0)
            angle = Math.PI - angle;
        return vector.Y < 0 ? -angle : angle;
    }

    /// <summary>x ± x³/3 + x⁵/5 ± …: atanh, or atan with alternating signs.</summary>
    private static double OddSeries(double x, int sign)
    {
        var sum = 0.0;
        for (var n = 23; n > 0; n -= 2)
            sum = 1.0 / n + sign * x * x * sum;
        return x * sum;
    }
}
