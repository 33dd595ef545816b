namespace Chemotaxis.Report;

/// <summary>The signal behind an animation: one picture, or many if it changes in time.</summary>
/// <param name="Pictures">Evenly spread over the frames. Each is a square of shades from 0 to 255, in base 64.</param>
internal sealed record Backdrop(int Pixels, double Low, double High, IReadOnlyList<string> Pictures)
{
    private const int PixelsWhenStill = 96,
        PixelsWhenChanging = 40,
        MostPictures = 300;

    /// <summary>Null if there is no signal to draw.</summary>
    public static Backdrop? Of(Point point, Vec corner, Vec size, IReadOnlyList<double> times)
    {
        var map = new SignalMap(point);
        var pixels = map.ChangesInTime ? PixelsWhenChanging : PixelsWhenStill;
        var count = map.ChangesInTime ? Math.Min(times.Count, MostPictures) : 1;
        Vec Centre(int pixel) =>
            corner + new Vec(size.X * (pixel % pixels + 0.5), size.Y * (pixel / pixels + 0.5)) / pixels;
        List<Vec> places = [.. Enumerable.Range(0, pixels * pixels).Select(Centre)];
        List<double[]> levels =
        [
            .. Enumerable.Range(0, count).Select(k => map.Levels(places, times[k * times.Count / count])),
        ];

        List<double> finite = [.. levels.SelectMany(picture => picture).Where(level => Math.Abs(level) < 1e30)];
        if (finite.Count == 0)
            return null;
        var low = finite.Min();
        var high = finite.Max();
        byte Shade(double level) =>
            level > low ? (byte)Math.Min(255, Math.Round(255 * (level - low) / (high - low))) : default;
        return new(
            pixels,
            low,
            high,
            levels.ConvertAll(picture => Convert.ToBase64String(Array.ConvertAll(picture, Shade)))
        );
    }
}
