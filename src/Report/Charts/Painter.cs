using ScottPlot;
using ScottPlot.TickGenerators;

namespace Chemotaxis.Report;

/// <summary>
/// Draws charts with ScottPlot, in the bundled font and in colours that the colour-blind can tell apart.
/// </summary>
internal static class Painter
{
    public const int Width = 600,
        Height = 450;

    /// <summary>Okabe and Ito's palette, with its pale yellow last.</summary>
    private static readonly Color[] Palette =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #777777 #C9BB1E".Split(' ').Select(Color.FromHex),
    ];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
    ];

    /// <summary>ScottPlot shares its typefaces and paints between plots.</summary>
    private static readonly Lock OneAtATime = new();

    static Painter() => BundledFont.Install();

    public static int Colours => Palette.Length;

    /// <summary>Draws a chart with its top left corner at the canvas's origin.</summary>
    public static void Draw(SkiaSharp.SKCanvas canvas, Chart chart)
    {
        lock (OneAtATime)
        {
            using var plot = new Plot();
            if (chart.Shading is { } shading)
                ColourPainter.AddShading(plot, shading);
            foreach (var trace in chart.Traces.Where(trace => trace.Dots.Count > 0))
            {
                Coordinates[] places =
                [
                    .. trace.Dots.Select(dot => new Coordinates(Along(chart, dot.X), Up(chart, dot.Y))),
                ];
                if (trace.Mark == Mark.Heat)
                    ColourPainter.AddHeat(plot, trace, chart);
                else if (trace.Mark == Mark.Spots)
                    ColourPainter.AddSpots(plot, trace, places, chart);
                else
                    Add(plot, trace, places);
            }
            Frame(plot, chart);
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(canvas, Width, Height);
        }
    }

    private static double Up(Chart chart, double y) => chart.LogY ? Math.Log10(y) : y;

    private static double Along(Chart chart, double x) => chart.LogX ? Math.Log10(x) : x;

    private static void Add(Plot plot, Trace trace, Coordinates[] places)
    {
        var colour = trace.Colour < 0 ? Colors.Black : Palette[trace.Colour % Palette.Length];
        if (IsDrawing(trace))
        {
            AddShapes(plot, trace, places, colour);
            return;
        }
        if (trace.Mark == Mark.Bars)
        {
            var width = 0.8 * places.Zip(places.Skip(1), (a, b) => b.X - a.X).DefaultIfEmpty(1).Min();
            plot.Add.Bars(
                places
                    .Select(place => new Bar
                    {
                        Position = place.X,
                        Value = place.Y,
                        Size = width,
                        FillColor = colour.WithAlpha(0.45),
                        LineWidth = 0,
                    })
                    .ToList()
            );
        }
        if (trace.Dots.Any(dot => dot.Error > 0))
        {
            var bars = plot.Add.ErrorBar(
                Array.ConvertAll(places, place => place.X),
                Array.ConvertAll(places, place => place.Y),
                trace.Dots.Select(dot => dot.Error ?? 0).ToArray()
            );
            bars.Color = colour;
            bars.CapSize = 2;
        }
        var scatter = plot.Add.Scatter(
            places,
            trace.Mark is Mark.Track or Mark.Cloud && places.Length > 40 ? colour.WithAlpha(0.6) : colour
        );
        (scatter.LineWidth, scatter.MarkerSize, scatter.MarkerShape) = trace.Mark switch
        {
            Mark.Line or Mark.Dashes => (1.6f, 0, MarkerShape.None),
            Mark.Bars => (0, 0, MarkerShape.None),
            Mark.Track => (0.8f, 0, MarkerShape.None),
            Mark.Cloud => (0, 3, MarkerShape.FilledCircle),
            Mark.Cross => (0, 14, MarkerShape.Eks),
            Mark.Ring => (0, 14, MarkerShape.OpenCircle),
            // The first series is the largest, so that it shows behind others in the same place.
            _ => (0, trace.Colour == 0 ? 9 : 6, Markers[Math.Max(0, trace.Colour) % Markers.Length]),
        };
        if (trace.Mark is Mark.Cross or Mark.Ring)
            scatter.MarkerLineWidth = 2.5f;
        if (trace.Mark == Mark.Dashes)
            scatter.LinePattern = LinePattern.DenselyDashed;
        if (trace.InLegend)
            scatter.LegendText = Short(trace.Name);
    }

    private static void AddShapes(Plot plot, Trace trace, Coordinates[] places, Color colour)
    {
        for (var k = 0; k < places.Length; k += trace.Mark == Mark.Arrows ? 2 : 1)
        {
            if (trace.Mark == Mark.Cells)
            {
                var disc = plot.Add.Circle(places[k], 0.5);
                disc.FillColor = colour.WithAlpha(0.35);
                disc.LineColor = colour;
                disc.LineWidth = 0.7f;
            }
            else if (trace.Mark == Mark.Arrows)
            {
                var arrow = plot.Add.Arrow(places[k], places[k + 1]);
                arrow.ArrowFillColor = colour;
                arrow.ArrowLineWidth = 0;
                arrow.ArrowWidth = 1.5f;
                arrow.ArrowheadWidth = 6;
                arrow.ArrowheadLength = 6;
                arrow.ArrowheadAxisLength = 5;
            }
            else
            {
                var text = plot.Add.Text(trace.Name, places[k]);
                text.LabelAlignment = Alignment.MiddleCenter;
                text.LabelFontSize = 13;
            }
        }
    }

    private static void Frame(Plot plot, Chart chart)
    {
        plot.Title(Short(chart.Title, 66), 15);
        plot.XLabel(Short(chart.XLabel, 66), 15);
        plot.YLabel(Short(chart.YLabel, 50), 15);
        plot.Axes.Title.Label.Bold = false;
        plot.Legend.FontSize = 13;
        foreach (var axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
        {
            axis.Label.Bold = false;
            axis.TickLabelStyle.FontSize = 13;
        }
        plot.HideGrid();
        if (chart.Traces.Any(trace => trace.Mark == Mark.Heat))
            return;

        foreach (var axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
            axis.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        SetLimits(plot, chart);
        var shown = plot.Axes.GetLimits();
        if (chart.LogY)
            plot.Axes.Left.TickGenerator = LogTicks(new(shown.Bottom, shown.Top));
        if (chart.LogX)
            plot.Axes.Bottom.TickGenerator = LogTicks(new(shown.Left, shown.Right));
        else if (!chart.IsMap && chart.Traces.SelectMany(trace => trace.Dots).All(dot => double.IsInteger(dot.X)))
            plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = Tick, IntegerTicksOnly = true };
        if (chart.Categories is { } names)
            Name(plot, names);
        if (chart.IsMap)
        {
            var limits = plot.Axes.GetLimits();
            plot.Axes.SetLimits(
                Math.Min(limits.Left, -chart.Reach),
                Math.Max(limits.Right, chart.Reach),
                Math.Min(limits.Bottom, -chart.Reach),
                Math.Max(limits.Top, chart.Reach)
            );
            plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        }
        AddLegend(plot, [.. chart.Traces.Where(trace => trace.InLegend && trace.Dots.Count > 0 && !IsDrawing(trace))]);
    }

    private static void SetLimits(Plot plot, Chart chart)
    {
        plot.Axes.AutoScale();
        Extent WithMargin(Extent extent) => chart.IsMap ? new(extent.Low - 1, extent.High + 1) : extent.Padded(0.06);

        if (
            chart.X is { Size: > 0 } shared
            && WithMargin(new(Along(chart, shared.Low), Along(chart, shared.High))) is var x
        )
            plot.Axes.SetLimitsX(x.Low, x.High);
        if (chart.Y is { } tall && WithMargin(new(Up(chart, tall.Low), Up(chart, tall.High))) is { Size: > 0 } padded)
            plot.Axes.SetLimitsY(padded.Low, padded.High);
        if (chart.IsMap || chart.Traces.Any(trace => trace.Mark == Mark.Spots))
            return;
        var limits = plot.Axes.GetLimits();
        var isEmpty = Extent.Of(chart.Traces.SelectMany(trace => trace.Dots).Select(dot => dot.Y)) is null;
        var y = isEmpty ? new(0, 1) : new Extent(limits.Bottom, limits.Top).InProportion();
        plot.Axes.SetLimitsY(y.Low, y.High);
    }

    private static bool IsDrawing(Trace trace) => trace.Mark is Mark.Cells or Mark.Arrows or Mark.Caption;

    /// <summary>Below the data, where it can hide none.</summary>
    private static void AddLegend(Plot plot, List<Trace> named)
    {
        if (named.Count == 0)
            return;
        using var font = new SkiaSharp.SKFont(BundledFont.Typeface, 13);
        var perRow = Math.Max(1, (int)((Width - 110) / (named.Max(trace => font.MeasureText(Short(trace.Name))) + 36)));
        plot.Legend.OutlineWidth = 0;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.HideLegend();
        plot.Axes.AddPanel(
            new RoomyLegend(plot.Legend, rows: (named.Count - 1) / perRow + 1)
            {
                Edge = Edge.Bottom,
                Alignment = Alignment.UpperCenter,
                Padding = new(0),
            }
        );
    }

    private static void Name(Plot plot, IReadOnlyList<string> names)
    {
        plot.Axes.Bottom.TickGenerator = new NumericManual(
            [.. names.Select((_, k) => (double)k)],
            [.. names.Select(name => Short(name, 18))]
        );
        plot.Axes.SetLimitsX(-0.6, names.Count - 0.4);
        if (names.Max(name => Math.Min(18, name.Length)) * names.Count < 60)
            return;
        plot.Axes.Bottom.TickLabelStyle.Rotation = -55;
        plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
        plot.Axes.Bottom.MinimumSize = 150;
        plot.Axes.Left.MinimumSize = 80;
    }

    private static NumericManual LogTicks(Extent powers)
    {
        var ticks = new NumericManual();
        var decades = powers.Size;
        for (var power = (int)Math.Floor(powers.Low); power <= powers.High; power++)
        {
            for (var digit = 1; digit < 10; digit++)
            {
                var named = digit == 1 ? power % (int)(decades / 8 + 1) == 0 : decades < 3.2 && digit is 2 or 5;
                if (named)
                    ticks.AddMajor(power + Math.Log10(digit), Tick(digit * Math.Pow(10, power)));
                else
                    ticks.AddMinor(power + Math.Log10(digit));
            }
        }
        return ticks;
    }

    private static string Tick(double value) =>
        (Math.Abs(value) < 1e-15 ? 0 : value).ToString("G7").Replace('-', '\u2212');

    /// <summary>Users' labels may be of any length, and hold characters that XML forbids.</summary>
    private static string Short(string text, int most = 60) =>
        string.Concat(
            (text.Length <= most ? text : $"{text[..(most / 2)]}…{text[^(most / 2)..]}").Select(letter =>
                char.IsControl(letter) || char.IsSurrogate(letter) ? ' ' : letter
            )
        );

    /// <summary>ScottPlot's own panel cuts off the last rows of a legend that wraps.</summary>
    private sealed class RoomyLegend(Legend legend, int rows) : ScottPlot.Panels.LegendPanel(legend)
    {
        public override float Measure(Paint paint) => 14 + 22 * rows;
    }
}
