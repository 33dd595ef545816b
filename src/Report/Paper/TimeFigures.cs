namespace Chemotaxis.Report;

/// <summary>Motion that builds up over time: a lone cell's drift (Fig. A1), and a cluster's rotation.</summary>
internal static class TimeFigures
{
    private const string TimeAxis = "time (τ₀)";

    public static Figure LoneDrift(Finished run)
    {
        var point = run.Rows[0].Point;
        var windows = run.Read("velocity_in_time", run.Rows[0]);
        var time = windows.Column("t");
        var samples = windows.Column("samples");
        var drift = windows.Column("vx_drift");
        var across = windows.Column("vy_drift");
        Estimate Late(Func<ReadOnlyMemory<double>, double> value) =>
            windows.Ratio(row => samples(row) * value(row), row => time(row) > 7 ? samples(row) : 0);
        static double Theory(double t) => Nominal.Gradient * (1 - (1 + t) * Math.Exp(-t));
        var vx = TableCharts.Binned("Vx", windows, "vx_drift", 0);
        return new(
            "Fig. A1: under persistence regulation, a lone cell drifts",
            "Measured with the drift estimator. The line is σ²τ² |∇S| [1 − (1 + t/τ) exp(−t/τ)], "
                + "which the paper does not give.",
            [
                (
                    "figA1",
                    new(
                        "A lone cell",
                        TimeAxis,
                        "mean velocity (D/τ₀)",
                        [
                            Trace.Curve("theory", 0, point[Parameters.Duration], Theory),
                            vx,
                            TableCharts.Binned("Vy", windows, "vy_drift", 1),
                        ]
                    )
                ),
            ],
            [
                Claim.Near(
                    "Fig. A1: Vx tends to 0.025",
                    Nominal.Gradient,
                    Late(drift),
                    0.0002,
                    "what is left of the rise after t = 7"
                ),
                Claim.Near("Fig. A1: Vy is 0", 0, Late(across)),
                Claim.Worst(
                    "Fig. A1: Vx rises over a few persistence times",
                    vx.Dots.Select(dot =>
                        Claim.Near(
                            $"t = {dot.X}",
                            Theory(dot.X),
                            new(dot.Y, dot.Error),
                            0.0005,
                            "the width of the windows"
                        )
                    )
                ),
            ]
        );
    }

    public static Figure Rotation(Finished run)
    {
        var skewed = run.Rows[0];
        var symmetric = run.Rows[1];
        var theory = ShapeTheory.Of(skewed.Point);
        var stable = new RigidCluster(Shape.Named("trapezoid").Sites).StableAngle ?? double.NaN;
        var turning = Angles(run, skewed, 0);
        var control = Angles(run, symmetric, 1);
        var rate = Prediction.VelocityScale(skewed.Point) * theory.Cluster?.Rotation.Length ?? 0;
        var duration = skewed.Point[Parameters.Duration];
        static Estimate Last(Trace trace) => new(trace.Dots[^1].Y, trace.Dots[^1].Error);
        return new(
            "Rotation: an asymmetric cluster turns to a fixed angle",
            "Mean orientation over time, with τ = 0.05. The theory takes polarities to follow the turning at once, "
                + "so the simulation lags behind it, as the paper expects.",
            [
                (
                    "rotation",
                    new(
                        "Orientation",
                        TimeAxis,
                        "angle (rad)",
                        [
                            Trace.Curve("theory", 0, duration, t =>
                                stable - 2 * Math.Atan(Math.Tan(stable / 2) * Math.Exp(-rate * t))
                            ),
                            new("stable angle", Mark.Dashes, [new(0, stable), new(duration, stable)]),
                            turning,
                            control,
                        ]
                    )
                ),
            ],
            [
                Claim.Near(
                    "Rotation: the trapezoid settles near its stable angle",
                    stable,
                    Last(turning),
                    0.1,
                    "an approach that is still under way"
                ),
                Claim.Near("Rotation: the heptamer, whose A is 0, does not turn", 0, Last(control)),
            ]
        );
    }

    private static Trace Angles(Finished run, SummaryRow row, int colour)
    {
        var tracks = run.Read(Tables.Tracks.Table, row);
        var bins = tracks.Ratios(tracks.Column("t"), tracks.Column("angle"), _ => 1);
        var dots = bins.Where((_, k) => k % 4 == 0).Select(bin => Dot.Of(bin.Key, bin.Estimate));
        return new($"{row.Point.Shape}", Mark.Points, [.. dots], colour);
    }
}
