using ScottPlot;
using ScottPlot.TickGenerators;

namespace Chemotaxis.Report;

/// <summary>All that surrounds the data: titles, limits, ticks and the legend.</summary>
internal static partial class Painter
{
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
