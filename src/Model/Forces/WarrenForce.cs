namespace Chemotaxis.Model;

/// <summary>Warren's many-body force: a · w(d/range) + b · (ρ_i + ρ_j) · w(d), with w(x) = max(1 − x, 0).</summary>
internal readonly struct WarrenForce(Point point) : IForceLaw
{
    private readonly Wide a = new(point[Parameters.WarrenA]), b = new(point[Parameters.WarrenB]);
    private readonly Wide slope = new(-point[Parameters.WarrenA] / point[Parameters.Range]);

    public static bool UsesDensity => true;

    [MethodImpl(Jit.Inline)]
    public static Wide Density(Wide distance)
    {
        var overlap = Overlap(distance);
        return new Wide(6 / Math.PI) * overlap * overlap;
    }

    [MethodImpl(Jit.Inline)]
    public Wide Force(Wide distance, Wide densities) => WideMath.Fma(b * Overlap(distance), densities, WideMath.Fma(slope, distance, a));

    [MethodImpl(Jit.Inline)]
    private static Wide Overlap(Wide distance) => Vector.MaxNative(Wide.One - distance, Wide.Zero);
}
