namespace Chemotaxis.Report;

/// <summary>
/// Charts of the tables that hold more than one row for each trajectory. The paper's figures and any campaign's report
/// share them.
/// </summary>
internal static class TableCharts
{
    private const int MostDotsInATrack = 400;

    /// <summary>The paths of the centre of mass, from the origin.</summary>
    public static Chart Tracks(string title, PointRows tracks, Labels labels)
    {
        var x = tracks.Column("x");
        var y = tracks.Column("y");
        var scale = labels.Factor(Unit.Length);
        return new(
            title,
            labels.Axis("x", Unit.Length),
            labels.Axis("y", Unit.Length),
            [
                .. tracks
                    .ByReplicate()
                    .Select(track => new Trace(
                        $"replicate {track.Key}",
                        Mark.Track,
                        [.. track.Thin(MostDotsInATrack).Select(row => new Dot(x(row) * scale, y(row) * scale))],
                        track.Key % 6,
                        InLegend: false
                    )),
                new("start", Mark.Cross, [new(0, 0)], InLegend: false),
            ]
        )
        {
            IsMap = true,
        };
    }

    /// <summary>
    /// An analysis's mean of one column in each of its bins, weighted by the samples. A bin that only one
    /// trajectory met has no error, and is left out.
    /// </summary>
    public static Trace Binned(
        string name,
        PointRows analysis,
        string column,
        int colour,
        double xFactor = 1,
        double yFactor = 1,
        double fewestSamples = 0
    )
    {
        var value = analysis.Column(column);
        var samples = analysis.Column("samples");
        var bins = analysis.Ratios(row => row.Span[1], row => value(row) * samples(row), samples);
        return new(
            name,
            Mark.Points,
            [
                .. bins.Where(bin => bin.Weight >= fewestSamples && bin.Trajectories > 1)
                    .Select(bin => Dot.Of(bin.Key * xFactor, bin.Estimate, yFactor)),
            ],
            colour
        );
    }

    /// <summary>How the cells are shared among fragments of each size, over the samples after the burn-in.</summary>
    public static Chart FragmentSizes(IEnumerable<(string Name, PointRows Rows)> points) =>
        Distribution("Sizes of the fragments", "cells in the fragment", "share of all cells", points, "size", rows =>
        {
            var size = rows.Column("size");
            var samples = rows.Column("samples");
            return row => size(row) * samples(row);
        });

    /// <summary>The same from the trajectories alone, which know only their largest fragment at the end.</summary>
    public static Chart LargestFragments(IEnumerable<(string Name, PointRows Rows)> points) =>
        Distribution(
            "Size of the largest fragment at the end",
            "cells in the fragment",
            "share of trajectories",
            points,
            "largest_fragment",
            _ => _ => 1
        );

    public static Chart Sensitivity(SummaryColumn quantity, IReadOnlyList<SensitivityIndex> indices)
    {
        List<SensitivityIndex> own =
        [
            .. indices.Where(index => index.Quantity == quantity.Name && index.FirstOrder is not null),
        ];
        List<Dot> dots = [.. own.Select((index, k) => Dot.Of(k, index.FirstOrder ?? default))];
        return new(
            $"What decides {quantity.Name}",
            "",
            "first-order index",
            [new("first order", Mark.Bars, dots, 0, InLegend: false)]
        )
        {
            Categories = own.Select(index => index.Parameter).DefaultIfEmpty("").ToList(),
            Y = new(Math.Min(0, dots.Select(dot => dot.Y).DefaultIfEmpty().Min()), 1),
        };
    }

    public static Chart InTime(string observable, IEnumerable<(string Name, PointRows Rows)> points, Labels labels) =>
        new(
            $"{observable} in time",
            labels.Axis("t", Unit.Time),
            observable,
            [
                .. points.Select(
                    (point, colour) =>
                        Binned(point.Name, point.Rows.Named(observable), "mean", colour, labels.Factor(Unit.Time))
                ),
            ]
        );

    public static Chart Analysis(Table table, IEnumerable<(string Name, PointRows Rows)> points, Labels labels)
    {
        var bin = table.Columns[1];
        var column = table.Columns.Any(each => each.Name == "vx_drift") ? "vx_drift" : "vx";
        return new(
            table.Name,
            labels.Axis(bin.Name, bin.Unit),
            labels.Axis(column, Unit.Velocity),
            [
                .. points.Select(
                    (point, colour) =>
                        Binned(
                            point.Name,
                            point.Rows,
                            column,
                            colour,
                            labels.Factor(bin.Unit),
                            labels.Factor(Unit.Velocity)
                        )
                ),
            ]
        );
    }

    private static Chart Distribution(
        string title,
        string xLabel,
        string yLabel,
        IEnumerable<(string Name, PointRows Rows)> points,
        string column,
        Func<PointRows, Func<ReadOnlyMemory<double>, double>> weightIn
    )
    {
        Trace Shares((string Name, PointRows Rows) point, int colour)
        {
            var size = point.Rows.Column(column);
            var weight = weightIn(point.Rows);
            var sizes = point
                .Rows.Rows.Where(row => size(row) > 0)
                .GroupBy(size)
                .Select(alike => new Dot(alike.Key, alike.Sum(weight)))
                .ToList();
            var total = sizes.Sum(dot => dot.Y);
            return new(
                point.Name,
                Mark.Points,
                [.. sizes.Select(dot => dot with { Y = dot.Y / total }).OrderBy(dot => dot.X)],
                colour
            );
        }

        List<Trace> shares = [.. points.Select(Shares)];
        return new(
            title,
            xLabel,
            yLabel,
            [.. shares.Select(trace => trace with { Mark = Mark.Track, InLegend = false }), .. shares]
        );
    }
}
