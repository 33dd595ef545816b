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

/// <summary>What a chart shows, apart from how it is drawn. Its CSV file is this and nothing else.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Trace> Traces)
{
    public bool LogX { get; init; }

    /// <summary>For pictures of the plane: one unit is equally long on both axes.</summary>
    public bool IsMap { get; init; }

    /// <summary>Half the side of the square around the origin that a map shows at least.</summary>
    public double Reach { get; init; }

    /// <summary>Names for x = 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>Heat maps only: what the colour stands for.</summary>
    public string ValueLabel { get; init; } = "";

    /// <summary>This chart with every text that it shows changed.</summary>
    public Chart Reworded(Func<string, string> change) =>
        this with
        {
            Title = change(Title),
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
