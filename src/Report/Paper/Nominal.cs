namespace Chemotaxis.Report;

/// <summary>
/// The paper's own constants and formulas. Claims take them from here, and never from the points that were run.
/// </summary>
internal static class Nominal
{
    public const double RigidBetaTau = 20,
        FluidBetaTau = 1,
        Gradient = 0.025,
        FluidGradient = 0.1;

    /// <summary>
    /// Contact inhibition stretches the springs, which puts simulation up to this share above theory.
    /// </summary>
    public const double Stretch = 0.015;

    public const string StretchReason = "the stretch of the springs";

    /// <summary>M̄, for 1 to 4 cells and for whole layers.</summary>
    public static double Mobility(double cells) =>
        cells switch
        {
            1 => 0,
            2 => 1 / 4.0,
            3 => 1 / 2.0,
            4 => 5 / 8.0,
            _ => (3 * cells - Math.Sqrt(12 * cells - 3)) / (2 * cells),
        };

    /// <summary>With σ = τ = 1.</summary>
    public static double Ci(double cells, double velocityScale, double? mobility = null) =>
        Prediction.IndexAt(velocityScale * (mobility ?? Mobility(cells)) * Math.Sqrt(cells));
}
