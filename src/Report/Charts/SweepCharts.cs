namespace Chemotaxis.Report;

/// <summary>
/// Picks charts for a campaign from the axes that it swept: curves, a heat map, or scatter for a design.
/// </summary>
internal sealed class SweepCharts
{
    private const int MostCategories = 24,
        MostCurves = 32,
        MostObservables = 6,
        MostScatterAxes = 6,
        MostScatterDots = 2000,
        FewestHeatLevels = 7;

    private readonly IReadOnlyList<SummaryRow> rows;
    private readonly List<Point> points;
    private readonly List<Parameter> axes;
    private readonly Labels labels;
    private readonly Statistic[] statistics;

    public SweepCharts(IReadOnlyList<SummaryRow> rows, Labels labels)
    {
        this.rows = rows;
        this.labels = labels;
        points = [.. rows.Select(row => row.Point)];
        axes = Variation.Axes(points);
        // Where a source holds the cluster in place, it is vx that averages out.
        double Noise(Statistic statistic) => rows.Sum(row => row[statistic]?.Error ?? 0);
        statistics =
        [
            Noise(Statistic.Vx) < Noise(Statistic.VxDrift) ? Statistic.Vx : Statistic.VxDrift,
            Statistic.Ci,
            .. SummaryRow.ObservablesOf(rows).Take(MostObservables),
        ];
    }

    public List<Chart> Choose()
    {
        List<Parameter> numeric =
        [
            .. axes.Where(axis =>
                axis.IsNumber && Variation.Levels(points.Where(point => point.Value(axis) is not null), axis) > 1
            ),
        ];
        var isNamedOneByOne =
            rows.All(row => row.Label is not null) && rows.DistinctBy(row => row.Label).Count() == rows.Count;
        if (numeric.Count == 0 || (isNamedOneByOne && rows.Count <= MostCategories))
            return [.. statistics.Select(Categories)];

        var x = numeric[0];
        List<Parameter> others = [.. axes.Where(axis => axis != x)];
        var series = rows.GroupBy(row => string.Join('|', others.Select(row.Point.Value))).ToList();
        var isGrid = 2.0 * rows.Count > (double)Variation.Levels(points, x) * series.Count;
        if (isGrid && axes.Count == 2 && axes.TrueForAll(IsEverywhereANumber) && series.Count >= FewestHeatLevels)
            return [.. statistics.Select(statistic => Heat(statistic, x, numeric[1]))];
        List<Parameter> chosen = [.. Variation.Chosen(points).Where(IsEverywhereANumber)];
        if (
            series.Count <= (isGrid ? MostCurves : Painter.Colours)
            && !chosen.Except(axes).Any(other => IsScattered(other, x))
        )
            return [.. Panels(series).SelectMany(panel => statistics.Select(statistic => Curves(statistic, x, panel)))];
        return
        [
            .. chosen
                .Union([x])
                .Take(MostScatterAxes)
                .SelectMany(axis => statistics.Select(statistic => Scatter(statistic, axis))),
        ];
    }

    /// <summary>Even shares, each with no more series than there are colours.</summary>
    private static IEnumerable<T[]> Panels<T>(List<T> series) =>
        series.Chunk((int)Math.Ceiling(series.Count / Math.Ceiling((double)series.Count / Painter.Colours)));

    private bool IsEverywhereANumber(Parameter parameter) =>
        points.TrueForAll(point => point.Value(parameter) is double);

    /// <summary>The keys of a zip mostly rise or fall together. Those of a design turn at almost every point.</summary>
    private bool IsScattered(Parameter other, Parameter x)
    {
        double[] values =
        [
            .. points.OrderBy(point => point.Value(x) as double?).Select(point => point[other]).Distinct(),
        ];
        return values.Length > 4
            && Enumerable
                .Range(2, values.Length - 2)
                .Count(k => (values[k] - values[k - 1]) * (values[k - 1] - values[k - 2]) < 0) > 2;
    }

    private Chart Curves(Statistic statistic, Parameter x, IGrouping<string, SummaryRow>[] series)
    {
        List<Trace> traces = [];
        double[] ends = [Having(x, rows).Min(row => X(row, x)), Having(x, rows).Max(row => X(row, x))];
        foreach (var (colour, group) in series.Index())
        {
            List<SummaryRow> ordered = [.. Having(x, group).OrderBy(row => row.Point[x]).Thin(MostScatterDots)];
            var values = labels.Name(group.First(), axes.Where(axis => axis != x));
            var name = group.Select(row => row.Label).Distinct().ToList() is [{ } label]
                ? $"{label} {values}".Trim()
                : values;
            if (name == "")
                name = "simulation";
            traces.Add(
                new(
                    "rigid-cluster theory",
                    Mark.Line,
                    Theory(ordered, statistic, row => X(row, x)),
                    series.Length == 1 ? -1 : colour,
                    InLegend: colour == 0
                )
            );
            traces.Add(new(name, Mark.Points, Measured(ordered, statistic, row => X(row, x)), colour));
            // A point without this parameter has no place on the axis, and stands as a level across it.
            foreach (var level in Measured(group.Except(Having(x, group)), statistic, _ => 0))
                traces.Add(
                    new(
                        $"{name}, no {x}".Replace("simulation, ", ""),
                        Mark.Dashes,
                        [new(ends[0], level.Y), new(ends[1], level.Y)],
                        colour,
                        InLegend: ordered.Count == 0 || colour == 0
                    )
                );
        }
        return new(statistic.Meaning, labels.Axis(x.Name, x.Unit), YLabel(statistic), traces)
        {
            LogX = SpansDecades(x),
        };
    }

    /// <summary>Choices that are not numbers have no axis, so they get colours.</summary>
    private Chart Scatter(Statistic statistic, Parameter x)
    {
        List<Parameter> named = [.. axes.Where(axis => !axis.IsNumber)];
        var groups = Having(x, rows).ToLookup(row => labels.Name(row, named));
        if (groups.Count == 1 || groups.Count > Painter.Colours)
            groups = Having(x, rows).ToLookup(_ => "simulation");
        List<Trace> traces =
        [
            .. groups.Select(
                (group, colour) =>
                    new Trace(
                        group.Key,
                        rows.Count > 300 ? Mark.Cloud : Mark.Points,
                        Measured(group.Thin(MostScatterDots), statistic, row => X(row, x)),
                        colour,
                        InLegend: groups.Count > 1
                    )
            ),
        ];
        return new(statistic.Meaning, labels.Axis(x.Name, x.Unit), YLabel(statistic), traces)
        {
            LogX = SpansDecades(x),
        };
    }

    private Chart Heat(Statistic statistic, Parameter x, Parameter y) =>
        new(
            statistic.Meaning,
            labels.Axis(x.Name, x.Unit),
            labels.Axis(y.Name, y.Unit),
            [
                new(
                    statistic.Name,
                    Mark.Heat,
                    [
                        .. rows.Select(row => new Dot(
                            X(row, x),
                            X(row, y),
                            Value: row[statistic]?.Value * labels.Factor(statistic.Unit)
                        )),
                    ]
                ),
            ]
        )
        {
            ValueLabel = YLabel(statistic),
        };

    private Chart Categories(Statistic statistic)
    {
        List<SummaryRow> shown = [.. rows.Take(MostCategories)];
        return new(
            statistic.Meaning,
            rows.Count > shown.Count ? $"the first {shown.Count} of {rows.Count:N0} points" : "",
            YLabel(statistic),
            [
                new("rigid-cluster theory", Mark.Ring, Theory(shown, statistic, row => shown.IndexOf(row))),
                new("simulation", Mark.Points, Measured(shown, statistic, row => shown.IndexOf(row)), 0),
            ]
        )
        {
            Categories = shown.ConvertAll(row =>
                row.Label ?? labels.Name(row, axes.Count > 0 ? axes : [Parameters.Cells])
            ),
        };
    }

    private List<Dot> Measured(IEnumerable<SummaryRow> some, Statistic statistic, Func<SummaryRow, double> x) =>
        [
            .. some.SelectMany(row =>
                row[statistic] is { } estimate
                    ? [Dot.Of(x(row), estimate, labels.Factor(statistic.Unit))]
                    : Array.Empty<Dot>()
            ),
        ];

    private List<Dot> Theory(IEnumerable<SummaryRow> some, Statistic statistic, Func<SummaryRow, double> x) =>
        [
            .. some.SelectMany(row =>
                row.Theory(statistic) is { } value
                    ? [new Dot(x(row), value * labels.Factor(statistic.Unit))]
                    : Array.Empty<Dot>()
            ),
        ];

    private static IEnumerable<SummaryRow> Having(Parameter parameter, IEnumerable<SummaryRow> some) =>
        some.Where(row => row.Point.Value(parameter) is not null);

    private double X(SummaryRow row, Parameter parameter) => row.Point[parameter] * labels.Factor(parameter.Unit);

    private string YLabel(Statistic statistic) => labels.Axis(statistic.Name, statistic.Unit);

    /// <summary>Whether the values crowd at the low end of a wide positive range.</summary>
    private bool SpansDecades(Parameter parameter)
    {
        double[] levels = [.. Having(parameter, rows).Select(row => row.Point[parameter]).Distinct().Order()];
        return levels[0] > 0 && levels[^1] >= 10 * levels[0] && levels[(levels.Length - 1) / 2] < 0.3 * levels[^1];
    }
}
