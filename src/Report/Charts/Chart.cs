namespace Chemotaxis.Report;

/// <summary>A place in a chart.</summary>
/// <param name="Error">One standard error of y.</param>
/// <param name="Value">A third quantity, which a heat map shows as colour.</param>
internal readonly record struct Dot(double X, double Y, double? Error = null, double? Value = null)
{
    public Dot(Vec position)
        : this(position.X, position.Y) { }

    public static Dot Of(double x, Estimate estimate, double factor = 1) =>
        new(x, estimate.Value * factor, estimate.Error * Math.Abs(factor));
}

internal static class Thinning
{
    /// <summary>Evenly spaced items, no more than about so many, and always the last.</summary>
    public static IEnumerable<T> Thin<T>(this IEnumerable<T> all, int most)
    {
        List<T> list = [.. all];
        return list.Where((_, k) => k % (list.Count / most + 1) == 0 || k == list.Count - 1);
    }
}

internal enum Mark
{
    /// <summary>Simulation: markers with error bars.</summary>
    Points,

    /// <summary>Many small markers.</summary>
    Cloud,

    /// <summary>Theory.</summary>
    Line,
    Dashes,

    /// <summary>One thin line among many.</summary>
    Track,

    /// <summary>Discs of one cell diameter.</summary>
    Cells,

    /// <summary>From each even dot to the next.</summary>
    Arrows,
    Cross,
    Ring,

    /// <summary>The trace's name, written at its dot.</summary>
    Caption,

    /// <summary>A grid of values.</summary>
    Heat,

    /// <summary>Markers whose colour is their value.</summary>
    Spots,
    Bars,
}

/// <param name="Colour">An index into the palette; black if negative.</param>
internal sealed record Trace(string Name, Mark Mark, IReadOnlyList<Dot> Dots, int Colour = -1, bool InLegend = true)
{
    public static Trace Curve(
        string name,
        double from,
        double to,
        Func<double, double> function,
        int colour = -1,
        Mark mark = Mark.Line
    ) =>
        new(
            name,
            mark,
            [
                .. Enumerable
                    .Range(0, 201)
                    .Select(k => from + (to - from) * k / 200)
                    .Select(x => new Dot(x, function(x))),
            ],
            colour
        );
}

/// <summary>The stretch of an axis, or of a scale of colours.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Size => High - Low;

    /// <summary>Null if none of the values is finite.</summary>
    public static Extent? Of(IEnumerable<double> values)
    {
        var low = double.PositiveInfinity;
        var high = double.NegativeInfinity;
        foreach (var value in values.Where(double.IsFinite))
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }
        return low <= high ? new(low, high) : null;
    }

    public Extent Padded(double share) => new(Low - share * Size, High + share * Size);

    /// <summary>
    /// At least a fifth of its values' size, so that a difference of one percent looks as small as it is.
    /// </summary>
    public Extent InProportion()
    {
        var least = Math.Max(Math.Abs(Low), Math.Abs(High)) / 5;
        var room = least == 0 ? 0.5 : Math.Max(0, least - Size) / 2;
        return new(Low - room, High + room);
    }
}

/// <summary>A field behind a map, deeper where it is higher.</summary>
/// <param name="Levels">A square of pixels, by rows from the bottom.</param>
internal sealed record Shading(Extent X, Extent Y, double[] Levels, Extent Range);

/// <summary>What a chart shows, apart from how it is drawn. Its CSV file is this and nothing else.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Trace> Traces)
{
    public bool LogX { get; init; }

    /// <summary>Only for dots without error bars.</summary>
    public bool LogY { get; init; }

    /// <summary>For pictures of the plane: one unit is equally long on both axes.</summary>
    public bool IsMap { get; init; }

    /// <summary>Half the side of the square around the origin that a map shows at least.</summary>
    public double Reach { get; init; }

    /// <summary>Names for x = 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>Set where panels are compared. Otherwise each fits its own dots.</summary>
    public Extent? X { get; init; }

    public Extent? Y { get; init; }
    public Extent? Values { get; init; }
    public Shading? Shading { get; init; }

    /// <summary>What the colour of a dot's value stands for.</summary>
    public string ValueLabel { get; init; } = "";

    /// <summary>The same charts, on the scales that hold them all.</summary>
    public static List<Chart> OnEqualScales(IEnumerable<Chart> charts)
    {
        List<Chart> all = [.. charts];
        var dots = all.SelectMany(chart => chart.Traces).SelectMany(trace => trace.Dots);
        var x = Extent.Of(dots.Select(dot => dot.X));
        var y = Extent.Of(
            dots.Select(dot => dot.Y - (dot.Error ?? 0)).Concat(dots.Select(dot => dot.Y + (dot.Error ?? 0)))
        );
        var values = Extent.Of(dots.Select(dot => dot.Value ?? double.NaN));
        return all.ConvertAll(chart => chart with { X = x, Y = y, Values = values });
    }

    /// <summary>Whether one key of the legend stands for several colours, as with the theory of each series.</summary>
    public bool HasInOtherColours(Trace trace) =>
        Traces.Any(other => other.Name == trace.Name && other.Mark == trace.Mark && other.Colour != trace.Colour);

    /// <summary>This chart with every text that it shows changed.</summary>
    public Chart Reworded(Func<string, string> change) =>
        this with
        {
            Title = change(Title),
            XLabel = change(XLabel),
            YLabel = change(YLabel),
            Categories = Categories?.Select(change).ToList(),
            Traces = [.. Traces.Select(trace => trace with { Name = change(trace.Name) })],
        };

    public RecordBatch ToRecordBatch()
    {
        var rows = Traces.SelectMany(trace => trace.Dots.Select(dot => (trace.Name, Dot: dot))).ToList();
        return new([
            ColumnVector.Text("series", rows.Select(row => row.Name)),
            ColumnVector.Real("x", Unit.None, rows.Select(row => (double?)row.Dot.X)),
            ColumnVector.Real("y", Unit.None, rows.Select(row => (double?)row.Dot.Y)),
            ColumnVector.Real("y_se", Unit.None, rows.Select(row => row.Dot.Error)),
        ]);
    }
}
