namespace Chemotaxis.Report;

/// <summary>
/// Picks charts for a campaign from the axes that it swept: curves, a phase diagram, or scatter for a design.
/// </summary>
internal sealed class SweepCharts
{
    private const int MostScatterAxes = 6,
        FewestHeatLevels = 7,
        MostCharts = 36;

    private readonly IReadOnlyList<SummaryRow> rows;
    private readonly Labels labels;
    private readonly SummaryPlot plot;
    private readonly List<Parameter> axes;
    private readonly List<Parameter> numeric;

    public SweepCharts(IReadOnlyList<SummaryRow> rows, Labels labels)
    {
        this.rows = rows;
        this.labels = labels;
        plot = new(rows, labels) { MostDots = 1000 };
        axes = Variation.Axes([.. rows.Select(row => row.Point)]);
        numeric = axes.FindAll(axis =>
            rows.Select(row => row.Point.Value(axis)).OfType<double>().Distinct().Skip(1).Any()
        );
    }

    public List<Chart> Choose()
    {
        var headlines = new Headlines(rows);
        var quantities = headlines.Columns();
        var isNamedOneByOne =
            rows.All(row => row.Label is not null) && rows.DistinctBy(row => row.Label).Count() == rows.Count;
        if (numeric.Count == 0 || (isNamedOneByOne && rows.Count <= SummaryPlot.MostCategories))
            return [.. quantities.SelectMany(Categories)];

        var x = SummaryColumn.Of(numeric[0]);
        var others = plot.Others(x);
        if (plot.IsScattered(x, others))
        {
            var spread = Variation
                .Chosen([.. rows.Select(row => row.Point)])
                .Where(IsEverywhereANumber)
                .Union([numeric[0]]);
            return Across(spread.Take(MostScatterAxes).Select(SummaryColumn.Of), quantities);
        }

        var y =
            numeric.Count > 1 && IsEverywhereANumber(numeric[1]) && IsEverywhereANumber(numeric[0])
                ? SummaryColumn.Of(numeric[1])
                : null;
        if (y is not null && rows.DistinctBy(y.Value).Count() >= FewestHeatLevels)
            return [.. quantities.SelectMany(quantity => plot.Map(x, y, quantity)).Take(MostCharts)];
        var phases =
            y is not null && headlines.BrokenUp.Count > 0 ? plot.Map(x, y, SummaryColumn.Of(Statistic.Fragments)) : [];
        return [.. Across([x], quantities), .. phases];
    }

    private List<Chart> Across(IEnumerable<SummaryColumn> xs, List<SummaryColumn> quantities) =>
        [.. xs.SelectMany(x => quantities.SelectMany(quantity => plot.Curves(x, quantity))).Take(MostCharts)];

    private bool IsEverywhereANumber(Parameter parameter) => rows.All(row => row.Point.Value(parameter) is double);

    private IEnumerable<Chart> Categories(SummaryColumn quantity)
    {
        List<SummaryRow> shown = [.. rows.Take(SummaryPlot.MostCategories)];
        var name = SummaryColumn.Label with
        {
            Value = row => row.Label ?? labels.Name(row, axes.Count > 0 ? axes : [Parameters.Cells]),
        };
        var remark = rows.Count > shown.Count ? $"the first {shown.Count} of {rows.Count:N0} points" : "";
        return new SummaryPlot(shown, labels).Curves(name, quantity).Select(chart => chart with { XLabel = remark });
    }
}
