using System.Runtime.Intrinsics;

namespace Chemotaxis.Model;

/// <summary>The distance of one pair in each lane. Both layouts measure with it, and so get the same bits.</summary>
internal readonly struct Bond
{
    /// <summary>Far below rounding, but it keeps 1/d finite, so that coincident cells get the direction zero.</summary>
    public const double Softening = 1e-300;

    public readonly Wide Distance;

    /// <summary>1/d, or zero out of range. It turns a separation into û.</summary>
    public readonly Wide Inverse;

    [MethodImpl(Jit.Inline)]
    public Bond(Wide squared, Wide rangeSquared)
    {
        Distance = Vector.SquareRoot(squared);
        Inverse = Wide.One.Where(Vector.LessThan(squared, rangeSquared)) / Distance;
    }

    [MethodImpl(Jit.Inline)]
    public static Wide Square(Vector2Wide separation) =>
        WideMath.Fma(separation.X, separation.X, WideMath.Fma(separation.Y, separation.Y, new Wide(Softening)));

    /// <summary>The very bits of the other overload.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Square(Vec separation) =>
        Math.FusedMultiplyAdd(separation.X, separation.X, Math.FusedMultiplyAdd(separation.Y, separation.Y, Softening));

    /// <summary>And again, for four separations given as the first and third, and the second and fourth.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector256<double> Square(Vector256<double> even, Vector256<double> odd)
    {
        Vector256<double> x = Quad.Firsts(even, odd), y = Quad.Seconds(even, odd);
        return Vector256.FusedMultiplyAdd(x, x, Vector256.FusedMultiplyAdd(y, y, Vector256.Create(Softening)));
    }

    /// <summary>What each of the two cells adds to the other's density.</summary>
    [MethodImpl(Jit.Inline)]
    public Wide Density<TLaw>() where TLaw : struct, IForceLaw => TLaw.Density(Distance).Where(Vector.GreaterThan(Inverse, Wide.Zero));
}
