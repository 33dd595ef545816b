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
}
