namespace Chemotaxis.Report;

/// <summary>A fluid cluster that breaks up as it climbs: Figs. 4c and A6.</summary>
internal static class BreakupFigures
{
    /// <summary>The paper shows the sizes that were seen for 25 τ in all.</summary>
    private const double ShortestTimeSeen = 25;

    public static Figure Snapshots(Finished run)
    {
        var cells = run.Read(Tables.Cells.Table, run.Rows[0]);
        var time = cells.Column("t");
        var x = cells.Column("x");
        var y = cells.Column("y");
        var fragment = cells.Column("fragment");
        var frames = cells.Rows.GroupBy(time).ToList();
        var panels = frames
            .Where((_, k) => k is 0 or 1 or 2 or 4)
            .Select(
                (frame, k) =>
                {
                    var main = frame.GroupBy(fragment).MaxBy(group => group.Count())?.Key;
                    return (
                        $"fig4c{k + 1}",
                        new Chart(
                            $"t = {frame.Key}",
                            "x, up the gradient (D)",
                            "y (D)",
                            [
                                new(
                                    "largest fragment",
                                    Mark.Cells,
                                    [
                                        .. frame
                                            .Where(row => fragment(row) == main)
                                            .Select(row => new Dot(x(row), y(row))),
                                    ],
                                    0
                                ),
                                new(
                                    "other fragments",
                                    Mark.Cells,
                                    [
                                        .. frame
                                            .Where(row => fragment(row) != main)
                                            .Select(row => new Dot(x(row), y(row))),
                                    ],
                                    1
                                ),
                                new("centre at the start", Mark.Cross, [new(0, 0)]),
                                new("centre now", Mark.Ring, [new(frame.Average(x), frame.Average(y))]),
                            ]
                        )
                        {
                            IsMap = true,
                            Reach = 12,
                        }
                    );
                }
            );
        return new(
            "Fig. 4c: a fluid cluster breaks up",
            "One trajectory of 127 cells. Contact inhibition grows with the signal, until it pulls cells off.",
            [.. panels],
            [
                Claim.Exceeds(
                    "Fig. 4c: the cluster climbs, and ends in more fragments than it began",
                    (new(frames[^1].Average(x), null), new(1, null)),
                    (new(frames[^1].Max(fragment), null), new(frames[0].Max(fragment), null))
                ),
            ]
        );
    }

    public static Figure Fragments(Finished run)
    {
        var sizes = run.Read("fragment_sizes", run.Rows[0]);
        var fewest = ShortestTimeSeen / run.Rows[0].Point[Parameters.SampleEvery];
        var size = sizes.Column("size");
        var samples = sizes.Column("samples");
        Estimate Among(int smallest, int largest, string column)
        {
            var value = sizes.Column(column);
            return sizes.Ratio(
                row => samples(row) * value(row),
                row => size(row) >= smallest && size(row) <= largest ? samples(row) : 0
            );
        }
        Chart Panel(string title, string column, string axis) =>
            new(
                title,
                "cells in the fragment",
                axis,
                [TableCharts.Binned("simulation", sizes, column, 0, fewestSamples: fewest) with { InLegend = false }]
            )
            {
                LogX = true,
            };
        return new(
            "Fig. A6: fragments seem to chemotax",
            "127 fluid cells from t = 25 to 50, by the size of the fragment; sizes seen for 25 τ or more in all.",
            [
                ("figA6a", Panel("Velocity", "vx", "⟨Vx⟩ (D/τ₀)")),
                ("figA6b", Panel("Instantaneous chemotactic index", "alignment", "⟨Vx / |V|⟩")),
            ],
            [
                Claim.Exceeds(
                    "Fig. A6a: fragments of 2 to 10 cells are faster than those of 100 or more",
                    (Among(2, 10, "vx"), Among(100, 127, "vx"))
                ),
                Claim.Exceeds(
                    "Fig. A6b: lone cells that broke off show a positive chemotactic index",
                    (Among(1, 1, "alignment"), new(0, null))
                ),
            ]
        );
    }
}
