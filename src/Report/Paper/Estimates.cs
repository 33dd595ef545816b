namespace Chemotaxis.Report;

internal static class Estimates
{
    public static Estimate Times(this Estimate estimate, double factor) =>
        new(estimate.Value * factor, estimate.Error * Math.Abs(factor));

    /// <summary>The ratio of two independent estimates.</summary>
    public static Estimate Over(this Estimate above, Estimate below) =>
        new(
            above.Value / below.Value,
            double.Hypot(above.Error ?? 0, (below.Error ?? 0) * above.Value / below.Value) / Math.Abs(below.Value)
        );

    public static Estimate Mean(this PointRows trajectories, string column) =>
        trajectories.Mean(trajectories.Column(column));

    public static Estimate Ci(this PointRows trajectories) =>
        trajectories.Ratio(trajectories.Column("vx"), trajectories.Column("speed"));
}
