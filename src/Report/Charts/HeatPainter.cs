using ScottPlot;
using ScottPlot.TickGenerators;

namespace Chemotaxis.Report;

/// <summary>
/// Draws a two-way grid as a heat map, with one equal tile for each point however its values are spaced.
/// </summary>
internal static class HeatPainter
{
    public static void Add(Plot plot, Trace trace, Chart chart)
    {
        double[] xs = [.. trace.Dots.Select(dot => dot.X).Distinct().Order()],
            ys = [.. trace.Dots.Select(dot => dot.Y).Distinct().Order()];
        double[] known = [.. trace.Dots.Select(dot => dot.Value).OfType<double>().Where(double.IsFinite)];
        if (known.Length > 0)
            AddTiles(
                plot,
                trace,
                chart,
                xs,
                ys,
                new(known.Min(), known.Max() > known.Min() ? known.Max() : known.Min() + 1)
            );
        plot.Axes.Bottom.TickGenerator = Ticks(xs);
        plot.Axes.Left.TickGenerator = Ticks(ys);
        plot.Axes.SetLimits(-0.5, xs.Length - 0.5, -0.5, ys.Length - 0.5);
    }

    private static void AddTiles(Plot plot, Trace trace, Chart chart, double[] xs, double[] ys, ScottPlot.Range colours)
    {
        var values = new double[ys.Length, xs.Length];
        for (var k = 0; k < values.Length; k++)
            values[k / xs.Length, k % xs.Length] = double.NaN;
        foreach (var dot in trace.Dots)
            values[ys.Length - 1 - Array.BinarySearch(ys, dot.Y), Array.BinarySearch(xs, dot.X)] = dot.Value
                ?? double.NaN;

        var map = plot.Add.Heatmap(values);
        map.Colormap = new ScottPlot.Colormaps.Viridis();
        map.Rectangle = new(-0.5, xs.Length - 0.5, -0.5, ys.Length - 0.5);
        map.ManualRange = colours;
        var bar = plot.Add.ColorBar(map);
        bar.Label = chart.ValueLabel;
        bar.LabelStyle.Bold = false;
        bar.LabelStyle.FontSize = 14;
    }

    private static NumericManual Ticks(double[] levels)
    {
        var ticks = new NumericManual();
        for (var k = 0; k < levels.Length; k += levels.Length / 8 + 1)
            ticks.AddMajor(k, levels[k].ToString("G3"));
        return ticks;
    }
}
