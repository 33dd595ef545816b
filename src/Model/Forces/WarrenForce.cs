namespace Chemotaxis.Model;

/// <summary>Warren's many-body force: a · w(d/range) + b · (ρ_i + ρ_j) · w(d), with w(x) = max(1 − x, 0).</summary>
internal readonly struct WarrenForce(Point point) : IForceLaw
{
    private readonly double a = point[Parameters.WarrenA],
        b = point[Parameters.WarrenB] * 6 / Math.PI;
    private readonly double slope = -point[Parameters.WarrenA] / point[Parameters.Range];

    public static bool UsesDensity => true;

    /// <summary>w(d)². Its factor 6/π is in b, where it costs nothing.</summary>
    [MethodImpl(Jit.Inline)]
    public static Wide Density(Wide distance)
    {
        var overlap = Overlap(distance);
        return overlap * overlap;
    }

    [MethodImpl(Jit.Inline)]
    public Wide Force(Wide distance, Wide densities) =>
        WideMath.Fma(new Wide(b) * Overlap(distance), densities, WideMath.Fma(new Wide(slope), distance, new Wide(a)));

    [MethodImpl(Jit.Inline)]
    private static Wide Overlap(Wide distance) => Vector.MaxNative(Wide.One - distance, Wide.Zero);
}
