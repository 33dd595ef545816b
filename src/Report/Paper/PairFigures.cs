using static Chemotaxis.Report.Nominal;

namespace Chemotaxis.Report;

/// <summary>
/// The test that the paper proposes, a pair's velocity by its angle: Figs. 2 and A5, and the null model.
/// </summary>
internal static class PairFigures
{
    private const double Degrees = 180 / Math.PI,
        FluidSpacing = 0.75;

    /// <summary>Averaging over a bin flattens cos 2θ and sin 2θ by this factor.</summary>
    private static readonly double Flattening = Math.Sin(Math.PI / PairAngles.Bins) / (Math.PI / PairAngles.Bins);

    public static Figure Rigid(Finished run)
    {
        const double scale = RigidBetaTau * Gradient;
        var pairs = run.Read("pair_angles", run.Rows[0]);
        var chart = ByAngle(
            "A rigid pair",
            pairs,
            scale,
            theta => Math.Pow(Math.Cos(theta), 2) / 2,
            theta => Math.Sin(2 * theta) / 4
        );
        Claim Bins(string name, int trace, Func<double, double> theory) =>
            Claim.Worst(
                name,
                chart
                    .Traces[trace]
                    .Dots.Select(dot =>
                        Claim.Near(
                            $"θ = {dot.X:0}°",
                            theory(dot.X / Degrees),
                            new(dot.Y, dot.Error),
                            Stretch / 2,
                            StretchReason
                        )
                    )
            );
        return new(
            "Fig. 2: a rigid pair moves along its own axis",
            "Velocity by the instantaneous angle θ between the pair and the gradient. "
                + "Lines are ½ cos²θ and ½ cos θ sin θ.",
            [("fig2", chart)],
            [
                Claim.Near(
                    "Fig. 2: Vx/V₀ varies with cos 2θ by 1/4",
                    0.25,
                    Harmonic(pairs, "vx", Math.Cos).Times(1 / scale),
                    Stretch / 4,
                    StretchReason
                ),
                Claim.Near(
                    "Fig. 2: Vy/V₀ varies with sin 2θ by 1/4",
                    0.25,
                    Harmonic(pairs, "vy", Math.Sin).Times(1 / scale),
                    Stretch / 4,
                    StretchReason
                ),
                Bins("Fig. 2: Vx/V₀ is ½ cos²θ at every angle", 2, theta => (1 + Flattening * Math.Cos(2 * theta)) / 4),
                Bins("Fig. 2: Vy/V₀ is ½ cos θ sin θ at every angle", 3, theta => Flattening * Math.Sin(2 * theta) / 4),
            ]
        );
    }

    public static Figure Fluid(Finished run)
    {
        const double scale = FluidBetaTau * FluidGradient;
        var pairs = run.Read("pair_angles", run.Rows[0]);
        var samples = pairs.Column("samples");
        var distance = pairs.Column("distance");
        Estimate along = Harmonic(pairs, "vx", Math.Cos).Times(1 / scale),
            across = Harmonic(pairs, "vy", Math.Sin).Times(1 / scale);
        var both = new Estimate(
            (along.Value + across.Value) / 2,
            double.Hypot(along.Error ?? 0, across.Error ?? 0) / 2
        );
        return new(
            "Fig. A5: a fluid pair depends less on its angle",
            "From t = 6.25 to 50, while the two cells touch. Lines are the rigid curves times 0.75.",
            [
                (
                    "figA5",
                    ByAngle(
                        "A fluid pair",
                        pairs,
                        scale,
                        theta => FluidSpacing * Math.Pow(Math.Cos(theta), 2) / 2,
                        theta => FluidSpacing * Math.Sin(2 * theta) / 4
                    )
                ),
            ],
            [
                Claim.Exceeds("Fig. A5: a fluid pair is anisotropic", (both, new(0, null))),
                Claim.Exceeds("Fig. A5: less so than 0.75 times a rigid pair", (new(FluidSpacing / 4, null), both)),
                Claim.Near(
                    "Fig. A5: its cells are about 0.75 apart",
                    FluidSpacing,
                    pairs.Ratio(row => distance(row) * samples(row), samples),
                    0.05,
                    "a value that the paper gives as rough"
                ),
            ]
        );
    }

    public static Figure NullModel(Finished run)
    {
        const double velocity = 20 * Gradient;
        var trajectories = run.Trajectories();
        var pairs = run.Read("pair_angles", run.WithCells(2));
        var sizes = run
            .Rows.Select(row => (row.Point.Cells, Velocity: trajectories[row.Point.Id].Mean("vx").Times(1 / velocity)))
            .ToList();
        return new(
            "The null model: every cell senses the gradient",
            "With a bias p0 ∇S in each cell's polarity, neither size nor angle matters. V₀ is p0 |∇S| here.",
            [
                (
                    "null_model_size",
                    new(
                        "Velocity by size",
                        SizeFigures.CellsAxis,
                        SizeFigures.VelocityAxis,
                        [
                            new("null model", Mark.Line, [.. sizes.Select(size => new Dot(size.Cells, 1))]),
                            new(
                                "collective guidance",
                                Mark.Dashes,
                                [.. sizes.Select(size => new Dot(size.Cells, Mobility(size.Cells)))]
                            ),
                            new(
                                "simulation",
                                Mark.Points,
                                [.. sizes.Select(size => Dot.Of(size.Cells, size.Velocity))],
                                0
                            ),
                        ]
                    )
                    {
                        LogX = true,
                    }
                ),
                ("null_model_pair", ByAngle("A pair by its angle", pairs, velocity, _ => 1, _ => 0)),
            ],
            [
                Claim.Worst(
                    "Null model: velocity is p0 ∇S for every size",
                    sizes.Select(size => Claim.Near($"N = {size.Cells}", 1, size.Velocity))
                ),
                Claim.Near(
                    "Null model: a pair's Vx does not vary with its angle",
                    0,
                    Harmonic(pairs, "vx", Math.Cos).Times(1 / velocity)
                ),
                Claim.Near("Null model: nor does its Vy", 0, Harmonic(pairs, "vy", Math.Sin).Times(1 / velocity)),
            ]
        );
    }

    /// <summary>The least-squares amplitude of cos 2θ or sin 2θ in a velocity, beside a constant.</summary>
    public static Estimate Harmonic(PointRows pairs, string column, Func<double, double> wave)
    {
        var angle = pairs.Column("angle");
        var samples = pairs.Column("samples");
        var value = pairs.Column(column);
        double Average(Func<ReadOnlyMemory<double>, double> term) =>
            pairs.Rows.Sum(row => samples(row) * term(row)) / pairs.Rows.Sum(samples);
        var meanWave = Average(row => wave(2 * angle(row)));
        var meanValue = Average(value);
        double Wave(ReadOnlyMemory<double> row) => wave(2 * angle(row)) - meanWave;
        return pairs
            .Ratio(
                row => samples(row) * Wave(row) * (value(row) - meanValue),
                row => samples(row) * Wave(row) * Wave(row)
            )
            .Times(1 / Flattening);
    }

    private static Chart ByAngle(
        string title,
        PointRows pairs,
        double scale,
        Func<double, double> vx,
        Func<double, double> vy
    ) =>
        new(
            title,
            "angle to the gradient, θ (degrees)",
            "velocity / V₀",
            [
                Trace.Curve("theory, Vx", 0, 180, degrees => vx(degrees / Degrees), 0),
                Trace.Curve("theory, Vy", 0, 180, degrees => vy(degrees / Degrees), 1),
                TableCharts.Binned("Vx", pairs, "vx", 0, Degrees, 1 / scale),
                TableCharts.Binned("Vy", pairs, "vy", 1, Degrees, 1 / scale),
            ]
        );
}
