namespace Chemotaxis.Report;

/// <summary>The signal behind an animation: one picture, or many if it changes in time.</summary>
/// <param name="Pictures">Evenly spread over the frames. Each is a square of shades from 0 to 255, in base 64.</param>
internal sealed record Backdrop(int Pixels, double Low, double High, IReadOnlyList<string> Pictures)
{
    private const int PixelsWhenStill = 96,
        PixelsWhenChanging = 40,
        MostPictures = 300;

    /// <summary>A map with the signal behind it, if the point has one that is not flat.</summary>
    public static Chart Behind(Chart map, Point point, double time, Labels labels)
    {
        List<Dot> dots = [.. map.Traces.SelectMany(trace => trace.Dots)];
        if (
            (map.X ?? Extent.Of(dots.Select(dot => dot.X)), map.Y ?? Extent.Of(dots.Select(dot => dot.Y)))
            is not
            ({ } x, { } y)
        )
            return map;
        // The map widens one axis to keep its shapes true, and the picture must fill whichever that is.
        var size = new Vec(1, 1) * (1.7 * Math.Max(x.Size, y.Size) + 6 * labels.Factor(Unit.Length));
        var corner = (new Vec(x.Low + x.High, y.Low + y.High) - size) / 2;
        var places = Centres(corner, size, PixelsWhenChanging).ConvertAll(place => place / labels.Factor(Unit.Length));
        var levels = new SignalMap(point).Levels(places, time);
        var shading = Extent.Of(levels) is { Size: > 0 } range
            ? new Shading(new(corner.X, corner.X + size.X), new(corner.Y, corner.Y + size.Y), levels, range)
            : null;
        return map with { X = x, Y = y, Shading = shading };
    }

    /// <summary>Null if there is no signal to draw.</summary>
    public static Backdrop? Of(Point point, Vec corner, Vec size, IReadOnlyList<double> times)
    {
        var map = new SignalMap(point);
        var pixels = map.ChangesInTime ? PixelsWhenChanging : PixelsWhenStill;
        var count = map.ChangesInTime ? Math.Min(times.Count, MostPictures) : 1;
        var places = Centres(corner, size, pixels);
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

    private static List<Vec> Centres(Vec corner, Vec size, int pixels) =>
        [
            .. Enumerable
                .Range(0, pixels * pixels)
                .Select(k => corner + new Vec(size.X * (k % pixels + 0.5), size.Y * (k / pixels + 0.5)) / pixels),
        ];
}
