using static Chemotaxis.Report.Nominal;

namespace Chemotaxis.Report;

/// <summary>The items that need no simulation: Figs. A2 to A4, and Table A1.</summary>
internal static class TheoryFigures
{
    private const int Draws = 200,
        MostLayers = 6;

    public static Figure Shapes()
    {
        (string Name, RigidCluster Cluster, double Xx, double Yy, string Fractions)[] shapes =
        [
            ("dimer", new(Shape.Named("dimer").Sites), 1 / 2.0, 0, "1/2, 0"),
            ("trimer", new(Shape.Named("trimer").Sites), 1 / 2.0, 1 / 2.0, "1/2, 1/2"),
            ("tetramer", new(Shape.Named("tetramer").Sites), 1 / 2.0, 3 / 4.0, "1/2, 3/4"),
            ("heptamer", new(Shape.Named("heptamer").Sites), 6 / 7.0, 6 / 7.0, "6/7, 6/7"),
            ("3 layers", new(Lattice.Hexagon(3)), 45 / 37.0, 45 / 37.0, "45/37, 45/37"),
        ];
        Vec[] places = [new(-10.5, 2.6), new(-6, 2.6), new(-10.5, -2.6), new(-6, -2.6), new(2, 0)];
        var traces = shapes
            .Zip(places)
            .SelectMany(pair =>
                new Trace[]
                {
                    new(
                        $"{pair.First.Name}, cells",
                        Mark.Cells,
                        [.. pair.First.Cluster.Positions.Select(position => new Dot(pair.Second + position))],
                        0
                    ),
                    new(
                        $"{pair.First.Name}, q/2 from and to",
                        Mark.Arrows,
                        [
                            .. pair
                                .First.Cluster.Positions.Zip(pair.First.Cluster.Contacts)
                                .Where(cell => cell.Second.Length > 1e-9)
                                .SelectMany(cell =>
                                    new Dot[]
                                    {
                                        new(pair.Second + cell.First),
                                        new(pair.Second + cell.First + cell.Second / 2),
                                    }
                                ),
                        ],
                        1
                    ),
                    new(
                        pair.First.Name,
                        Mark.Caption,
                        [new(pair.Second.X, pair.Second.Y - (pair.First.Cluster.Positions.Count > 7 ? 4.4 : 2.4))]
                    ),
                }
            );
        return new(
            "Fig. A2 and Table A1: shapes and their mobility",
            "Arrows are half of each cell's contact vector q, which vanishes inside a cluster.",
            [("figA2", new("Shapes", "x (D)", "y (D)", [.. traces]) { IsMap = true, Reach = 7 })],
            [
                .. shapes.Select(shape =>
                    Claim.Worst(
                        $"Table A1: the mobility of the {shape.Name} is {shape.Fractions}",
                        [
                            Claim.Exactly("Mxx", shape.Xx, shape.Cluster.Mobility.Xx),
                            Claim.Exactly("Myy", shape.Yy, shape.Cluster.Mobility.Yy),
                            Claim.Exactly("Mxy", 0, shape.Cluster.Mobility.Xy),
                        ]
                    )
                ),
                Claim.Exactly(
                    "Table A1: none of these shapes has a rotation vector",
                    0,
                    shapes.Max(shape => shape.Cluster.Rotation.Length)
                ),
            ]
        )
        {
            Extra = Html.Table(
                ["Table A1", "cells", "Mxx", "Myy", "Mxy", "mean", "Mxx, Myy in the paper"],
                shapes.Select(shape =>
                    new[]
                    {
                        shape.Name,
                        $"{shape.Cluster.Positions.Count}",
                        Readable.Number(shape.Cluster.Mobility.Xx),
                        Readable.Number(shape.Cluster.Mobility.Yy),
                        Readable.Number(shape.Cluster.Mobility.Xy),
                        Readable.Number(shape.Cluster.Mobility.Mean),
                        shape.Fractions,
                    }
                ),
                "table-a1"
            ),
        };
    }

    public static Figure Index() =>
        new(
            "Fig. A3: the chemotactic index in theory",
            "It depends only on c, the mean velocity over its standard deviation.",
            [
                (
                    "figA3",
                    new(
                        "Chemotactic index",
                        "c",
                        SizeFigures.CiAxis,
                        [Trace.Curve("theory", -8, 8, Prediction.IndexAt) with { InLegend = false }]
                    )
                ),
            ],
            [
                Claim.Worst(
                    "Fig. A3: the index is odd in c",
                    ((double[])[0.5, 1.5, 4]).Select(c => new Claim(
                        $"c = {c}",
                        -Prediction.IndexAt(c),
                        IndexByIntegration(-c),
                        1e-5,
                        "the grid, over which the index at −c is summed"
                    ))
                ),
                new(
                    "Fig. A3: it tends to 1",
                    1,
                    Prediction.IndexAt(100),
                    1e-4,
                    "the next term at c = 100, which is 1/(2c²)"
                ),
            ]
        );

    public static Figure Irregular()
    {
        const double scale = RigidBetaTau * Gradient;
        var clusters = (
            from layers in Enumerable.Range(1, MostLayers)
            from cells in Enumerable.Range(Lattice.CellsIn(layers - 1), 6 * layers)
            let start = new Start(Lattice.Hexagon(layers), Lattice.CellsIn(layers - 1), cells)
            from draw in Enumerable.Range(0, Draws)
            select (
                Layers: layers,
                Cells: cells,
                Mobility: Math.Round(Drawn(start, cells * Draws + draw).Mobility.Mean, 9)
            )
        ).ToList();
        int[] whole = [.. Enumerable.Range(0, MostLayers + 1).Select(Lattice.CellsIn)];
        Chart Panel(string title, string axis, Func<int, double, double> value) =>
            new(
                title,
                SizeFigures.CellsAxis,
                axis,
                [
                    .. clusters
                        .Distinct()
                        .GroupBy(cluster => cluster.Layers)
                        .Select(layer => new Trace(
                            $"Q = {layer.Key}",
                            Mark.Cloud,
                            [
                                .. layer.Select(cluster => new Dot(
                                    cluster.Cells,
                                    value(cluster.Cells, cluster.Mobility)
                                )),
                            ],
                            layer.Key - 1
                        )),
                    new(
                        "whole layers",
                        Mark.Dashes,
                        [.. whole.Select(cells => new Dot(cells, value(cells, Mobility(cells))))]
                    ),
                ]
            );
        return new(
            "Fig. A4: irregular clusters, in theory",
            "Q layers less n random cells of the outer one, with 200 draws for each n. "
                + "Draws with the same mobility share a dot.",
            [
                ("figA4a", Panel("Velocity", SizeFigures.VelocityAxis, (_, mobility) => mobility)),
                (
                    "figA4b",
                    Panel("Chemotactic index", SizeFigures.CiAxis, (cells, mobility) => Ci(cells, scale, mobility))
                ),
            ],
            [
                new(
                    "Fig. A4: from 7 cells on, irregular clusters follow the trend of whole layers",
                    1,
                    clusters
                        .Where(cluster => cluster.Cells >= 7)
                        .Average(cluster => cluster.Mobility / Mobility(cluster.Cells)),
                    0.1,
                    "a tenth, for a trend; a ragged edge has fewer bonds, so they lie below it"
                ),
            ]
        );
    }

    /// <summary>
    /// ⟨Vx⟩/⟨|V|⟩ from its definition, for a normal V of mean (c, 0). The closed form is odd by its very shape.
    /// </summary>
    private static double IndexByIntegration(double c)
    {
        const double step = 0.02,
            reach = 7;
        double[] offsets = [.. Enumerable.Range(0, (int)(2 * reach / step)).Select(k => (k + 0.5) * step - reach)];
        var weights = Array.ConvertAll(offsets, offset => Math.Exp(-offset * offset / 2));
        double along = 0,
            speed = 0;
        for (var i = 0; i < offsets.Length; i++)
        {
            for (var j = 0; j < offsets.Length; j++)
            {
                along += weights[i] * weights[j] * (c + offsets[i]);
                speed += weights[i] * weights[j] * new Vec(c + offsets[i], offsets[j]).Length;
            }
        }
        return along / speed;
    }

    private static RigidCluster Drawn(Start start, int draw)
    {
        var cells = new Vec[start.Cells];
        start.Arrange(new(1, 2), draw, cells);
        return new(cells);
    }
}
