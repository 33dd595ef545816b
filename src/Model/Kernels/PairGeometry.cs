namespace Chemotaxis.Model;

/// <summary>
/// The geometry of one pair in each lane. Every pair loop measures with it, and so all get the same bits.
/// </summary>
internal static class PairGeometry
{
    /// <summary>Far below rounding, but it keeps 1/d finite, so that coincident cells get the direction zero.</summary>
    private const double Softening = 1e-300,
        FloatSoftening = 1e-30;

    /// <summary>1/d, or zero out of range. It turns a separation into û.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Inverse<T>(Vector<T> distance, Vector<T> range) =>
        Vector.ConditionalSelect(Vector.LessThan(distance, range), Vector<T>.One / distance, Vector<T>.Zero);

    [MethodImpl(Jit.Inline)]
    public static Vector<T> Square<T>(Vector2Wide<T> separation)
        where T : unmanaged
    {
        var softening = Precision<T>.InEveryLane(typeof(T) == typeof(double) ? Softening : FloatSoftening);
        return WideMath.Fma(separation.X, separation.X, WideMath.Fma(separation.Y, separation.Y, softening));
    }

    /// <summary>The very bits of the other overload.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Square(Vec separation) =>
        Math.FusedMultiplyAdd(separation.X, separation.X, Math.FusedMultiplyAdd(separation.Y, separation.Y, Softening));
}
