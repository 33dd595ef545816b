using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;

namespace Chemotaxis.Report;

/// <summary>Charts as the panels of one figure, up to three in a row, in each kind of file.</summary>
internal static class FigureFiles
{
    /// <summary>That is 300 dots an inch, for a panel 6 inches wide.</summary>
    private const int PixelsPerUnit = 3;

    private const float PdfPointsPerUnit = 0.72f;

    public static SKSizeI SizeOf(IReadOnlyList<Chart> panels) =>
        new(Painter.Width * Columns(panels), Painter.Height * ((panels.Count - 1) / Columns(panels) + 1));

    public static byte[] Png(params IReadOnlyList<Chart> panels)
    {
        using var bitmap = Bitmap(panels, PixelsPerUnit);
        using var pixels = bitmap.PeekPixels();
        using var encoded = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 3));
        return encoded?.ToArray() ?? throw new RunFailedException("The figure could not be encoded as PNG.");
    }

    /// <summary>With four bytes for each pixel: red, green, blue and opacity.</summary>
    public static SKBitmap Bitmap(IReadOnlyList<Chart> panels, int pixelsPerUnit)
    {
        var size = SizeOf(panels);
        var bitmap = new SKBitmap(
            size.Width * pixelsPerUnit,
            size.Height * pixelsPerUnit,
            SKColorType.Rgba8888,
            SKAlphaType.Opaque
        );
        using var canvas = new SKCanvas(bitmap);
        canvas.Scale(pixelsPerUnit);
        Draw(canvas, panels);
        return bitmap;
    }

    /// <summary>As Skia writes it. <see cref="SvgText"/> fits it for a file or a page.</summary>
    public static string Svg(IReadOnlyList<Chart> panels)
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(SizeOf(panels)), stream))
            Draw(canvas, panels);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static byte[] Pdf(IReadOnlyList<Chart> panels)
    {
        using var stream = new MemoryStream();
        using (var document = SKDocument.CreatePdf(stream))
        {
            var size = SizeOf(panels);
            var canvas = document.BeginPage(size.Width * PdfPointsPerUnit, size.Height * PdfPointsPerUnit);
            canvas.Scale(PdfPointsPerUnit);
            Draw(canvas, panels);
            document.Close();
        }
        return stream.ToArray();
    }

    /// <summary>What makes the file for an extension; null if that is no picture's.</summary>
    public static Func<IReadOnlyList<Chart>, byte[]>? For(string extension) =>
        extension.ToLowerInvariant() switch
        {
            ".png" => Png,
            ".svg" => panels => Encoding.UTF8.GetBytes(SvgText.ForFile(panels)),
            ".pdf" => Pdf,
            _ => null,
        };

    /// <summary>
    /// Each chart as PNG, SVG and CSV. The cores share the encoding, and the files are then saved in turn.
    /// </summary>
    public static void SaveAll(IEnumerable<(string Name, Chart Chart)> figures, Action<string, Action<Stream>> save)
    {
        var drawn = Partitioner
            .Create(figures, EnumerablePartitionerOptions.NoBuffering)
            .AsParallel()
            .AsOrdered()
            .Select(figure => (figure, Png(figure.Chart), SvgText.ForFile(figure.Chart)));
        foreach (var ((name, chart), png, svg) in drawn)
        {
            save($"{name}.png", stream => stream.Write(png));
            save($"{name}.svg", stream => stream.Write(Encoding.UTF8.GetBytes(svg)));
            save($"{name}.csv", stream => Csv.Write(stream, [chart.ToRecordBatch()]));
        }
    }

    private static int Columns(IReadOnlyList<Chart> panels) => panels.Count == 4 ? 2 : Math.Min(3, panels.Count);

    private static void Draw(SKCanvas canvas, IReadOnlyList<Chart> panels)
    {
        using (var white = new SKPaint { Color = SKColors.White })
            canvas.DrawRect(SKRect.Create(SizeOf(panels)), white);
        foreach (var (k, panel) in panels.Index())
        {
            var saved = canvas.Save();
            canvas.Translate(k % Columns(panels) * Painter.Width, k / Columns(panels) * Painter.Height);
            Painter.Draw(canvas, panel);
            canvas.RestoreToCount(saved);
        }
    }
}
