namespace Chemotaxis.Experiments;

/// <summary>A file's frames as whole numbers from 0, and the minutes between them.</summary>
/// <param name="Frames">One for each spot.</param>
/// <param name="First">The file's own number for frame 0.</param>
/// <param name="Stride">How many of the file's frames make one, if it has only every second, say.</param>
/// <param name="Source">Where the interval comes from, in words.</param>
internal sealed record Clock(int[] Frames, double Interval, double First, double Stride, string Source)
{
    public const int MostFrames = 100_000_000;

    public static Clock Of(RawSpots file, TrackOptions options)
    {
        var minutesEach = Quantity.SizeOf(file.TimeUnit ?? "", Unit.Time);
        var hasFrames = file.Spots.TrueForAll(spot => !double.IsNaN(spot.Frame));
        var clock = hasFrames ? Counted(file, options) : TimeColumn.Read(file, options, minutesEach);

        var option = options.Spell("frame_interval");
        var isImageJDefault = file.TimeUnit == "sec" && clock.Interval == clock.Stride;
        var stated = isImageJDefault ? double.NaN : clock.Interval * minutesEach ?? double.NaN;
        if (options.FrameInterval is { } given)
        {
            if (stated > 0 && Math.Abs(stated / (given * clock.Stride) - 1) > 0.01)
                file.Remarks.Add(
                    $"The file has {stated / clock.Stride:G4} min between frames, " + $"which {option} overrides."
                );
            return clock with { Interval = given * clock.Stride, Source = option };
        }
        var why = file.TimeUnit is "sec"
            ? "The file says that frames are 0 or 1 sec apart, as ImageJ does when it does not know the time between "
                + "them."
            : "The file does not state the time between frames.";
        return stated > 0
            ? clock with
            {
                Interval = Scales.Tidy(stated, digits: 10),
            }
            : throw new Origin(file.Path).Refuse($"{why} Give it with {option}, as in \"5 min\".");
    }

    public static int Whole(RawSpots file, double frame) =>
        frame <= MostFrames
            ? (int)frame
            : throw new Origin(file.Path).Refuse("The file spans more than the limit " + $"of {MostFrames:N0} frames.");

    /// <summary>From a column of frames. The interval is in the file's unit of time, and NaN if it has none.</summary>
    private static Clock Counted(RawSpots file, TrackOptions options)
    {
        if (file.Spots.Find(spot => !double.IsInteger(spot.Frame)) is { Frame: not 0 and var odd })
            throw new Origin(file.Path).Refuse(
                $"Frame {odd} is no whole number. If that column is a time, "
                    + $"name it with {options.Spell("columns")} \"time=HEADING\"."
            );
        var first = file.Spots.Min(spot => spot.Frame);
        var stride = 0L;
        for (var k = 0; k < file.Spots.Count && stride != 1; k++)
            stride = MathNet.Numerics.Euclid.GreatestCommonDivisor(stride, (long)(file.Spots[k].Frame - first));
        stride = Math.Max(1, stride);
        if (stride > 1)
            file.Remarks.Add($"Only one frame in {stride} has spots, so a step spans that many.");
        int[] frames = [.. file.Spots.Select(spot => Whole(file, (spot.Frame - first) / stride))];
        var perFrame = TimeColumn.PerFrame(file, options) ?? file.FrameInterval ?? double.NaN;
        return new(frames, perFrame * stride, first, stride, "the file");
    }
}
