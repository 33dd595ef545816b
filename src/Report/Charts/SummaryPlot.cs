namespace Chemotaxis.Report;

/// <summary>
/// Draws one column of the summary against another. The other parameters that vary become the series, and then the
/// panels. Where they are too many for that, as in a design, the points are scattered and get a trend.
/// </summary>
internal sealed class SummaryPlot(IReadOnlyList<SummaryRow> rows, Labels labels)
{
    public const int MostPanels = 12,
        MostCategories = 24;

    private const int FewestForTrend = 16,
        MostWithBars = 300;

    /// <summary>
    /// A report asks the same for each of its quantities, and the answer takes a pass over all points.
    /// </summary>
    private readonly Dictionary<string, List<SummaryColumn>> othersOf = [];

    /// <summary>A page thins each trace to about this many dots. A figure for a paper draws them all.</summary>
    public int MostDots { get; init; } = int.MaxValue;

    /// <param name="by">What sets the series; null to choose.</param>
    public List<Chart> Curves(SummaryColumn x, SummaryColumn y, SummaryColumn? by = null)
    {
        var others = Others(x, by);
        var isScattered = IsScattered(x, others);
        // A design's scattered numbers set neither series nor panels. Its swept ones still do.
        if (isScattered)
            others.RemoveAll(other =>
                Levels([other], rows).Count > Painter.Colours || other.Parameter is { Bounds.Whole: true }
            );
        List<SummaryColumn> series = by is null ? [.. others.Take(1)] : [by];
        List<SummaryColumn> panels = [.. others.Except(series)];
        if (Levels(panels, rows).Count > MostPanels)
        {
            panels.Clear();
            isScattered = true;
        }

        var colours = Levels(series, rows);
        var categories = x.IsNumber ? null : Levels([x], rows);
        var charts =
            from panel in Panels(panels)
            from share in Shares(colours)
            let groups = panel.ToLookup(row => NameOf(series, row))
            let traces = share.SelectMany(
                (name, colour) =>
                    Series(
                        new(x, y, categories, isScattered),
                        [.. groups[name]],
                        name,
                        colour,
                        isAlone: colours.Count == 1
                    )
            )
            select new Chart(
                Title(y, panel.Key),
                labels.Axis(x.Name, x.Unit),
                labels.Axis(y.Name, y.Unit),
                OneTheoryInLegend(traces)
            )
            {
                LogX = SpansDecades(x),
                Categories = categories,
            };
        return Chart.OnEqualScales(charts);
    }

    /// <summary>
    /// A phase diagram: <paramref name="z"/> as colour, on tiles for a grid and on dots for a design.
    /// </summary>
    public List<Chart> Map(SummaryColumn x, SummaryColumn y, SummaryColumn z, SummaryColumn? by = null)
    {
        List<SummaryColumn> panels = [.. by is null ? [] : new[] { by }, .. Others(x, y, by)];
        if (Levels(panels, rows).Count > MostPanels)
            panels = by is null ? [] : [by];

        Chart Panel(IGrouping<string, SummaryRow> panel)
        {
            List<Dot> dots =
            [
                .. from row in panel
                let across = Number(x, row)
                let up = Number(y, row)
                where across is not null && up is not null
                select new Dot(across.Value, up.Value, Value: Number(z, row)),
            ];
            var tiles = (double)dots.DistinctBy(dot => dot.X).Count() * dots.DistinctBy(dot => dot.Y).Count();
            var isGrid = tiles <= 3 * dots.Count && dots.DistinctBy(dot => (dot.X, dot.Y)).Count() == dots.Count;
            var trace = isGrid
                ? new Trace(z.Name, Mark.Heat, dots)
                : new(z.Name, Mark.Spots, [.. dots.Thin(MostDots)], InLegend: false);
            return new(Title(z, panel.Key), labels.Axis(x.Name, x.Unit), labels.Axis(y.Name, y.Unit), [trace])
            {
                LogX = !isGrid && SpansDecades(x),
                LogY = !isGrid && SpansDecades(y),
                ValueLabel = labels.Axis(z.Name, z.Unit),
            };
        }
        List<Chart> maps = [.. Panels(panels).Select(Panel)];
        return maps.Count > 1 ? Chart.OnEqualScales(maps) : maps;
    }

    /// <summary>The parameters that tell points apart, beside these columns.</summary>
    public List<SummaryColumn> Others(params SummaryColumn?[] taken)
    {
        List<SummaryColumn> known = [.. taken.OfType<SummaryColumn>().Where(column => column.Error is null)];
        var key = string.Join(' ', known.Select(column => column.Name));
        if (!othersOf.ContainsKey(key))
            othersOf[key] = FindOthers(known);
        return [.. othersOf[key]];
    }

    private List<SummaryColumn> FindOthers(List<SummaryColumn> known)
    {
        var axes = Variation.Axes(
            [.. rows.Select(row => row.Point)],
            known.Select(Func<int, object?> (column) => row => column.Value(rows[row]))
        );
        // A parameter that only some points have, such as one of a preset, hides the choice that brings it.
        var owners = known.Select(column => column.Parameter?.OnlyWhen?.Parameter).OfType<Parameter>();
        var varied = owners.Where(owner =>
            rows.DistinctBy(row => row.Point.Value(owner)).Skip(1).Any()
            && known.TrueForAll(column => column.Parameter != owner)
        );
        return [.. axes.Union(varied).Select(SummaryColumn.Of)];
    }

    /// <summary>Whether the points are far from a grid, so that no curve could join them.</summary>
    public bool IsScattered(SummaryColumn x, List<SummaryColumn> others)
    {
        var series = Levels(others, rows).Count;
        if (series > Painter.Colours && 2.0 * rows.Count <= (double)Levels([x], rows).Count * series)
            return true;
        var numbers = Variation
            .Chosen([.. rows.Select(row => row.Point)])
            .Where(each => each.IsNumber)
            .Select(SummaryColumn.Of);
        return x.IsNumber
            && numbers.Any(other =>
                other.Name != x.Name && others.TrueForAll(each => each.Name != other.Name) && Zigzags(other, x)
            );
    }

    private static string Title(SummaryColumn quantity, string panel) =>
        panel == "" ? quantity.Meaning : $"{quantity.Meaning}: {panel}";

    /// <summary>Even shares, each with no more series than there are colours.</summary>
    private static IEnumerable<string[]> Shares(List<string> series) =>
        series.Chunk((int)Math.Ceiling(series.Count / Math.Ceiling((double)series.Count / Painter.Colours)));

    private static List<Trace> OneTheoryInLegend(IEnumerable<Trace> traces)
    {
        HashSet<(string, Mark)> named = [];
        return
        [
            .. traces.Select(trace =>
                trace with
                {
                    InLegend = trace.InLegend && trace.Dots.Count > 0 && named.Add((trace.Name, trace.Mark)),
                }
            ),
        ];
    }

    /// <summary>The keys of a zip mostly rise or fall together. Those of a design turn at almost every point.</summary>
    private bool Zigzags(SummaryColumn other, SummaryColumn x)
    {
        double[] values = [.. rows.OrderBy(x.NumberIn).Select(other.NumberIn).OfType<double>().Distinct()];
        var turns = Enumerable
            .Range(2, Math.Max(0, values.Length - 2))
            .Count(k => (values[k] - values[k - 1]) * (values[k - 1] - values[k - 2]) < 0);
        return turns > 2;
    }

    private IEnumerable<Trace> Series(Axes axes, List<SummaryRow> members, string values, int colour, bool isAlone)
    {
        var (x, y, categories, isScattered) = axes;
        // Series stand side by side in a category, so that they hide no bars.
        double? X(SummaryRow row) =>
            categories?.IndexOf(NameOf([x], row)) + (isAlone ? 0 : 0.07 * (colour - 1)) ?? Number(x, row);
        var factor = labels.Factor(y.Unit);
        List<Dot> Dots(IEnumerable<SummaryRow> some, Func<SummaryRow, Estimate?> estimate) =>
            [
                .. from row in some
                let at = X(row)
                let found = estimate(row)
                where found is not null
                select Dot.Of(at ?? 0, found.Value, factor),
            ];

        var label =
            members.Select(row => row.Label).Distinct().ToList() is [{ } shared] && shared != values ? shared : "";
        var name = $"{label} {values}".Trim() is { Length: > 0 } given ? given : "simulation";
        List<SummaryRow> placed = [.. members.Where(row => X(row) is not null).OrderBy(X)];
        var measured = Dots(placed, y.EstimateIn);
        var theory = Dots(isScattered ? [] : placed.Thin(MostDots), row =>
            y.Theory(row) is { } value ? new(value, null) : null
        );

        if (!isScattered)
            yield return new(
                "rigid-cluster theory",
                categories is null ? Mark.Line : Mark.Ring,
                theory,
                isAlone ? -1 : colour
            );
        yield return measured.Count > MostWithBars && isScattered
            ? new(name, Mark.Cloud, [.. measured.Thin(MostDots).Select(dot => dot with { Error = null })], colour)
            : new Trace(
                name,
                Mark.Points,
                [.. measured.Thin(MostDots)],
                colour,
                InLegend: !isAlone || theory.Count > 0 || isScattered
            );
        if (isScattered && categories is null && measured.Count >= FewestForTrend)
            yield return new("trend: the mean in each bin", Mark.Line, Trend(measured), isAlone ? 1 : colour);

        // A point without this parameter has no place on the axis, and stands as a level across it.
        if (placed.Count == members.Count || Extent.Of(rows.Select(row => X(row) ?? double.NaN)) is not var (from, to))
            yield break;
        foreach (var level in Dots(members.Where(row => X(row) is null), y.EstimateIn).Take(MostPanels))
            yield return new(
                $"{name}, no {x.Name}".Replace("simulation, ", ""),
                Mark.Dashes,
                [new(from, level.Y), new(to, level.Y)],
                colour
            );
    }

    private static List<Dot> Trend(List<Dot> sorted) =>
        Sensitivity
            .Bins(sorted.ConvertAll(dot => dot.X))
            .ConvertAll(bin => new Dot(sorted[bin].Average(dot => dot.X), sorted[bin].Average(dot => dot.Y)));

    private IEnumerable<IGrouping<string, SummaryRow>> Panels(List<SummaryColumn> columns) =>
        InOrder(columns, rows).GroupBy(row => columns.Count == 0 ? "" : NameOf(columns, row));

    private List<string> Levels(List<SummaryColumn> columns, IEnumerable<SummaryRow> some) =>
        [.. InOrder(columns, OneOfEach(columns, some)).Select(row => NameOf(columns, row)).Distinct()];

    /// <summary>Spares naming a hundred thousand points that have a few hundred names.</summary>
    private static IEnumerable<SummaryRow> OneOfEach(List<SummaryColumn> columns, IEnumerable<SummaryRow> some) =>
        some.DistinctBy(row =>
            columns.Aggregate((object?)null, (key, column) =>
                key is null ? column.Value(row) ?? "" : (key, column.Value(row))
            )
        );

    private static IEnumerable<SummaryRow> InOrder(List<SummaryColumn> columns, IEnumerable<SummaryRow> some) =>
        Enumerable.Reverse(columns).Aggregate(some, (sorted, column) => sorted.OrderBy(column.NumberIn));

    private string NameOf(List<SummaryColumn> columns, SummaryRow row) => labels.Name(row, columns);

    private double? Number(SummaryColumn column, SummaryRow row) => column.NumberIn(row) * labels.Factor(column.Unit);

    /// <summary>Whether the values crowd at the low end of a wide positive range.</summary>
    private bool SpansDecades(SummaryColumn column)
    {
        double[] levels = [.. rows.Select(column.NumberIn).OfType<double>().Distinct().Order()];
        return levels is [> 0, _, _, ..]
            && levels[^1] >= 10 * levels[0]
            && levels[(levels.Length - 1) / 2] < 0.3 * levels[^1];
    }

    /// <param name="Categories">The places along x, if that is no number.</param>
    private sealed record Axes(SummaryColumn X, SummaryColumn Y, List<string>? Categories, bool IsScattered);
}
