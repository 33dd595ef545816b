using static Chemotaxis.Report.Nominal;

namespace Chemotaxis.Report;

/// <summary>How guidance depends on the number of cells: Figs. 1, 3 and 4.</summary>
internal static class SizeFigures
{
    public const string CellsAxis = "cells in the cluster, N",
        VelocityAxis = "⟨Vx⟩ / V₀",
        CiAxis = "chemotactic index";

    public static Figure Tracks(Finished run)
    {
        var trajectories = run.Trajectories();
        var lone = trajectories[run.WithCells(1).Point.Id];
        var seven = trajectories[run.WithCells(7).Point.Id];
        Chart Panel(int cells, PointRows all) =>
            TableCharts.Tracks(
                $"{Readable.Count(cells, "cell")}: CI = {Readable.Estimate(all.Ci())}",
                run.Read(Tables.Tracks.Table, run.WithCells(cells)),
                Labels.Model
            ) with
            {
                Reach = 8,
            };
        return new(
            "Fig. 1: a lone cell wanders, a cluster climbs",
            "A hundred tracks of six persistence times each, in a gradient of 0.025 along x.",
            [("fig1b", Panel(1, lone)), ("fig1c", Panel(7, seven))],
            [
                Claim.Near("Fig. 1b: a lone cell has a chemotactic index of 0", 0, lone.Ci()),
                Claim.Near(
                    "Fig. 1b: a lone cell's mean speed is σ √(πτ/2)",
                    Math.Sqrt(Math.PI / 2),
                    lone.Mean("speed")
                ),
                Claim.Near(
                    "Fig. 1c: seven cells have a chemotactic index of 0.70",
                    0.70,
                    seven.Ci(),
                    0.005,
                    "the paper's rounding"
                ),
            ]
        );
    }

    public static Figure Rigid(Finished run)
    {
        var trajectories = run.Trajectories();
        List<RigidPoint> points = [.. run.Rows.Select(row => RigidPoint.Of(row.Point, trajectories[row.Point.Id]))];
        var slopes = points.ToLookup(point => point.Slope);
        var sizes = points.ToLookup(point => point.Cells);
        List<Trace> velocities =
        [
            new("theory", Mark.Line, [.. sizes.Select(size => new Dot(size.Key, Mobility(size.Key)))]),
        ];
        List<Trace> indices = [];
        foreach (var (colour, slope) in slopes.Index())
        {
            var name = $"gradient {slope.Key}";
            List<Dot> theory = [.. slope.Select(point => new Dot(point.Cells, Ci(point.Cells, point.Scale)))];
            velocities.Add(
                new(name, Mark.Points, [.. slope.Select(point => Dot.Of(point.Cells, point.Velocity))], colour)
            );
            indices.Add(new($"theory, {slope.Key}", Mark.Line, theory, colour, InLegend: false));
            indices.Add(new(name, Mark.Points, [.. slope.Select(point => Dot.Of(point.Cells, point.Index))], colour));
        }
        return new(
            "Fig. 3: rigid clusters by size",
            "Velocities at three gradients collapse onto the mean mobility, and level off towards 3/2. "
                + "They are measured with the drift estimator.",
            [
                ("fig3a", new("Velocity", CellsAxis, VelocityAxis, velocities) { LogX = true }),
                ("fig3b", new("Chemotactic index", CellsAxis, CiAxis, indices) { LogX = true }),
            ],
            [
                .. sizes
                    .Where(size => size.Key > 1)
                    .Select(size =>
                        Claim.Worst(
                            $"Fig. 3a: ⟨Vx⟩/V₀ of {size.Key} cells is their mean mobility, at every gradient",
                            size.Select(point => point.VelocityClaim())
                        )
                    ),
                .. slopes.Select(slope =>
                    Claim.Worst(
                        $"Fig. 3b: the chemotactic index follows theory at gradient {slope.Key}, for every size",
                        slope.Select(point => point.IndexClaim())
                    )
                ),
            ]
        );
    }

    public static Figure Fluid(Finished run)
    {
        const double scale = FluidBetaTau * FluidGradient;
        var trajectories = run.Trajectories();
        var points = run.Rows.ToDictionary(
            row => row.Point.Cells,
            row =>
                (
                    Velocity: trajectories[row.Point.Id].Mean("vx_drift").Times(1 / scale),
                    Ci: trajectories[row.Point.Id].Ci()
                )
        );
        Chart Panel(string title, string axis, Func<int, double> theory, Func<int, Estimate> measured) =>
            new(
                title,
                CellsAxis,
                axis,
                [
                    new(
                        "rigid-cluster theory",
                        Mark.Line,
                        [.. points.Keys.Select(cells => new Dot(cells, theory(cells)))]
                    ),
                    new(
                        "fluid clusters",
                        Mark.Points,
                        [.. points.Keys.Select(cells => Dot.Of(cells, measured(cells)))],
                        0
                    ),
                ]
            )
            {
                LogX = true,
            };
        return new(
            "Fig. 4a,b: fluid clusters by size",
            "Averages over all cells, connected or not, from t = 12.5 to 50.",
            [
                ("fig4a", Panel("Velocity", VelocityAxis, cells => Mobility(cells), cells => points[cells].Velocity)),
                ("fig4b", Panel("Chemotactic index", CiAxis, cells => Ci(cells, scale), cells => points[cells].Ci)),
            ],
            [
                Claim.Exceeds(
                    "Fig. 4a: velocity rises through 2, 4, 19 and 127 cells",
                    (points[4].Velocity, points[2].Velocity),
                    (points[19].Velocity, points[4].Velocity),
                    (points[127].Velocity, points[19].Velocity)
                ),
                Claim.Near(
                    "Fig. 4a: velocity saturates, so 217 cells are as fast as 127",
                    1,
                    points[217].Velocity.Over(points[127].Velocity),
                    0.025,
                    "the rise that rigid theory has left"
                ),
                Claim.Exceeds(
                    "Fig. 4b: the chemotactic index rises through 2, 37 and 217 cells",
                    (points[37].Ci, points[2].Ci),
                    (points[217].Ci, points[37].Ci)
                ),
                Claim.Exceeds(
                    "Fig. 4b: from 91 cells on, it is below that of rigid clusters",
                    [
                        .. points
                            .Where(point => point.Key >= 91)
                            .Select(point => (new Estimate(Ci(point.Key, scale), null), point.Value.Ci)),
                    ]
                ),
            ]
        );
    }

    /// <param name="Scale">V₀.</param>
    /// <param name="Velocity">In units of V₀.</param>
    private sealed record RigidPoint(int Cells, double Slope, double Scale, Estimate Velocity, Estimate Index)
    {
        public static RigidPoint Of(Point point, PointRows trajectories)
        {
            var scale = RigidBetaTau * point[Parameters.Gradient];
            return new(
                point.Cells,
                point[Parameters.Gradient],
                scale,
                trajectories.Mean("vx_drift").Times(1 / scale),
                trajectories.Ci()
            );
        }

        public Claim VelocityClaim() =>
            Claim.Near($"gradient {Slope}", Mobility(Cells), Velocity, Stretch * Mobility(Cells), StretchReason);

        public Claim IndexClaim() =>
            Claim.Near(
                $"N = {Cells}",
                Ci(Cells, Scale),
                Index,
                Ci(Cells, Scale * (1 + Stretch)) - Ci(Cells, Scale),
                StretchReason
            );
    }
}
