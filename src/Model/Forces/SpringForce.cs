namespace Chemotaxis.Model;

/// <summary>
/// repulsion · (1 − d) while cells overlap, and adhesion · (1 − d)/(range − 1) while their bond is stretched.
/// </summary>
internal readonly struct SpringForce(Point point) : IForceLaw
{
    private readonly double squeezed = point[Parameters.Repulsion],
        stretched = StretchStiffness(point);

    public static double StretchStiffness(Point point) => point[Parameters.Adhesion] / (point[Parameters.Range] - 1);

    [MethodImpl(Jit.Inline)]
    public Wide Force(Wide distance, Wide densities)
    {
        var stiffness = Vector.ConditionalSelect(
            Vector.LessThan(distance, Wide.One),
            new Wide(squeezed),
            new Wide(stretched)
        );
        return WideMath.Fma(-stiffness, distance, stiffness);
    }
}
