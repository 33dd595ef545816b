using ScottPlot;

namespace Chemotaxis.Report;

/// <summary>
/// Draws charts with ScottPlot, in the bundled font and in colours that the colour-blind can tell apart.
/// </summary>
internal static partial class Painter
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
        // Filling in the pixels takes longest, and from a recording it needs no lock.
        using var recorder = new SkiaSharp.SKPictureRecorder();
        Render(recorder.BeginRecording(SkiaSharp.SKRect.Create(Width, Height)), chart);
        using var picture = recorder.EndRecording();
        picture.Playback(canvas);
    }

    private static void Render(SkiaSharp.SKCanvas canvas, Chart chart)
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
                    Add(plot, trace, places, chart);
            }
            Frame(plot, chart);
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(canvas, Width, Height);
        }
    }

    private static double Up(Chart chart, double y) => chart.LogY ? Math.Log10(y) : y;

    private static double Along(Chart chart, double x) => chart.LogX ? Math.Log10(x) : x;

    private static void Add(Plot plot, Trace trace, Coordinates[] places, Chart chart)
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
        var series = AddSeries(plot, trace, places, colour);
        if (!trace.InLegend)
            return;
        // A key takes the colour of its series, so an empty black series carries a key for several colours.
        var key = chart.HasInOtherColours(trace) ? AddSeries(plot, trace, [], Colors.Black) : series;
        key.LegendText = Short(trace.Name);
    }

    private static ScottPlot.Plottables.Scatter AddSeries(Plot plot, Trace trace, Coordinates[] places, Color colour)
    {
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
        return scatter;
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
}
