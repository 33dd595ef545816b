using ScottPlot;
using ScottPlot.TickGenerators;

namespace Chemotaxis.Report;

/// <summary>Draws what shows a value as a colour: heat maps, coloured dots, and the signal behind a map.</summary>
internal static class ColourPainter
{
    /// <summary>
    /// Up to here a heat map's tiles are shapes, which stay sharp in a PDF. Beyond, they are one picture.
    /// </summary>
    private const int MostShapes = 2500;

    /// <summary>Each point gets an equal tile, however its values are spaced.</summary>
    public static void AddHeat(Plot plot, Trace trace, Chart chart)
    {
        double[] xs = [.. trace.Dots.Select(dot => dot.X).Distinct().Order()];
        double[] ys = [.. trace.Dots.Select(dot => dot.Y).Distinct().Order()];
        var scale = AddScale(plot, trace, chart);
        var values = new double[ys.Length, xs.Length];
        for (var k = 0; k < values.Length; k++)
            values[k / xs.Length, k % xs.Length] = double.NaN;
        foreach (var dot in trace.Dots.Where(dot => dot.Value is not null))
        {
            var column = Array.BinarySearch(xs, dot.X);
            var row = Array.BinarySearch(ys, dot.Y);
            values[ys.Length - 1 - row, column] = dot.Value ?? double.NaN;
            if (values.Length > MostShapes)
                continue;
            var tile = plot.Add.Rectangle(column - 0.5, column + 0.5, row - 0.5, row + 0.5);
            tile.FillColor = scale.ColourOf(dot);
            tile.LineColor = tile.FillColor;
        }
        if (values.Length > MostShapes)
            AddPicture(
                plot,
                values,
                scale.Colormap,
                scale.GetRange(),
                new(-0.5, xs.Length - 0.5, -0.5, ys.Length - 0.5)
            );
        plot.Axes.Bottom.TickGenerator = Ticks(xs);
        plot.Axes.Left.TickGenerator = Ticks(ys);
        plot.Axes.SetLimits(-0.5, xs.Length - 0.5, -0.5, ys.Length - 0.5);
    }

    /// <summary>Markers or cells, coloured by their values.</summary>
    public static void AddSpots(Plot plot, Trace trace, Coordinates[] places, Chart chart)
    {
        var scale = AddScale(plot, trace, chart);
        foreach (
            var alike in trace.Dots.Zip(places).GroupBy(each => scale.ColourOf(each.First).ARGB, each => each.Second)
        )
            plot.Add.ScatterPoints(alike.ToArray(), Color.FromARGB(alike.Key)).MarkerSize =
                places.Length > 1000 ? 4 : 8;
    }

    public static void AddShading(Plot plot, Shading shading)
    {
        var side = (int)Math.Sqrt(shading.Levels.Length);
        var values = new double[side, side];
        for (var k = 0; k < values.Length; k++)
            values[side - 1 - k / side, k % side] = shading.Levels[k];
        var sand = new ScottPlot.Colormaps.CustomInterpolated([Color.FromHex("#FFFDF5"), Color.FromHex("#F7CD6E")]);
        var area = new CoordinateRect(shading.X.Low, shading.X.High, shading.Y.Low, shading.Y.High);
        AddPicture(plot, values, sand, new(shading.Range.Low, shading.Range.High), area).Smooth = true;
    }

    private static ScottPlot.Plottables.Heatmap AddPicture(
        Plot plot,
        double[,] values,
        IColormap colours,
        ScottPlot.Range range,
        CoordinateRect area
    )
    {
        var picture = plot.Add.Heatmap(values);
        picture.Colormap = colours;
        picture.Rectangle = area;
        picture.ManualRange = range;
        return picture;
    }

    private static Scale AddScale(Plot plot, Trace trace, Chart chart)
    {
        var extent = chart.Values ?? Extent.Of(trace.Dots.Select(dot => dot.Value ?? double.NaN)) ?? default;
        var scale = new Scale(extent.InProportion());
        var bar = plot.Add.ColorBar(scale);
        bar.Label = chart.ValueLabel;
        bar.LabelStyle.Bold = false;
        bar.LabelStyle.FontSize = 14;
        return scale;
    }

    private static NumericManual Ticks(double[] levels)
    {
        var ticks = new NumericManual();
        for (var k = 0; k < levels.Length; k += levels.Length / 8 + 1)
            ticks.AddMajor(k, levels[k].ToString("G4"));
        return ticks;
    }

    private sealed class Scale(Extent extent) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

        public ScottPlot.Range GetRange() => new(extent.Low, extent.High);

        public Color ColourOf(Dot dot) =>
            dot.Value is { } value ? Colormap.GetColor(value, GetRange()) : Colors.LightGray;
    }
}
