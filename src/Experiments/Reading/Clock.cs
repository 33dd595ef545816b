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
        var hasFrames = file.Spots.TrueForAll(spot => !double.IsNaN(spot.Frame));
        if (hasFrames && file.Spots.Find(spot => !double.IsInteger(spot.Frame)) is { Frame: not 0 and var odd })
            throw new Origin(file.Path).Refuse(
                $"Frame {odd} is no whole number. If that column is a time, name it with {options.Spell("columns")} \"time=HEADING\"."
            );
        var (frames, first, stride) = hasFrames ? Counted(file) : FromTimes(file);
        var option = options.Spell("frame_interval");
        var stated = Stated(file, frames, stride);
        if (options.FrameInterval is not { } given)
        {
            return stated is { } minutes
                ? new(frames, minutes, first, stride, "the file")
                : throw new Origin(file.Path).Refuse($"{WhyUnstated(file)} Give it with {option}, as in \"5 min\".");
        }
        if (stated is { } other && Math.Abs(other / (given * stride) - 1) > 0.01)
            file.Remarks.Add($"The file has {other / stride:G4} min between frames, which {option} overrides.");
        return new(frames, given * stride, first, stride, option);
    }

    private static string WhyUnstated(RawSpots file) =>
        file.TimeUnit is "sec"
            ? "The file says that frames are 0 or 1 sec apart, as ImageJ does when it does not know the time between them."
            : "The file does not state the time between frames.";

    private static double? Stated(RawSpots file, int[] frames, double stride)
    {
        var first = Array.IndexOf(frames, 0);
        var last = Array.IndexOf(frames, frames.Max());
        var measured = (file.Spots[last].Time - file.Spots[first].Time) / frames[last];
        var interval = measured > 0 ? measured : file.FrameInterval * stride;
        var isImageJDefault = file.TimeUnit == "sec" && interval == stride;
        var minutes = interval * Quantity.SizeOf(file.TimeUnit ?? "", Unit.Time);
        return minutes > 0 && !isImageJDefault ? Scales.Tidy(minutes.Value, digits: 12) : null;
    }

    private static (int[] Frames, double First, double Stride) Counted(RawSpots file)
    {
        var first = file.Spots.Min(spot => spot.Frame);
        var stride = 0L;
        for (var k = 0; k < file.Spots.Count && stride != 1; k++)
            stride = MathNet.Numerics.Euclid.GreatestCommonDivisor(stride, (long)(file.Spots[k].Frame - first));
        stride = Math.Max(1, stride);
        if (stride > 1)
            file.Remarks.Add($"Only one frame in {stride} has spots, so a step spans that many.");
        return ([.. file.Spots.Select(spot => Whole(file, (spot.Frame - first) / stride))], first, stride);
    }

    /// <summary>
    /// A frame is the usual time between a track's spots. Each is placed from the last, so that jitter cannot add up.
    /// </summary>
    private static (int[] Frames, double First, double Stride) FromTimes(RawSpots file)
    {
        var usual = UsualStep(file);
        double[] times = [.. file.Spots.Select(spot => spot.Time).Distinct().Order()];
        Dictionary<double, int> frameAt = [];
        var frame = 0.0;
        var began = times[0];
        var irregular = 0;
        foreach (var time in times)
        {
            var steps = (time - began) / usual;
            irregular += Math.Abs(steps - Math.Round(steps)) > 0.2 ? 1 : 0;
            if (steps >= 0.5)
            {
                frame += Math.Round(steps, MidpointRounding.AwayFromZero);
                began = time;
            }
            frameAt[time] = Whole(file, frame);
        }
        if (irregular > 0)
            file.Remarks.Add(
                $"{irregular:N0} of its {times.Length:N0} times are more than a fifth of a frame off, and are moved to the nearest frame."
            );
        var hasUnit = Quantity.SizeOf(file.TimeUnit ?? "", Unit.Time) is not null;
        if (!hasUnit && usual != 1)
            file.Remarks.Add($"Its time has no unit, so its usual step of {usual:G4} is taken as one frame.");
        return (
            [.. file.Spots.Select(spot => frameAt[spot.Time])],
            !hasUnit && usual == 1 ? Math.Round(times[0]) : 0,
            1
        );
    }

    /// <summary>The lower quartile of the steps within tracks, which gaps do not reach.</summary>
    private static double UsualStep(RawSpots file)
    {
        var tracks = new Buckets([.. file.Spots.Select(spot => spot.Track)], file.Tracks.Count);
        List<double> steps = [];
        for (var track = 0; track < tracks.Count && steps.Count < 100_000; track++)
        {
            double[] times = [.. tracks[track].ToArray().Select(spot => file.Spots[spot].Time).Distinct().Order()];
            steps.AddRange(times.Zip(times.Skip(1), (before, after) => after - before).Where(step => step > 0));
        }
        steps.Sort();
        return steps.Count > 0
            ? steps[steps.Count / 4]
            : throw new Origin(file.Path).Refuse(
                "No track has spots at two times. Check the track column and the time column."
            );
    }

    private static int Whole(RawSpots file, double frame) =>
        frame <= MostFrames
            ? (int)frame
            : throw new Origin(file.Path).Refuse($"The file spans more than the limit of {MostFrames:N0} frames.");
}
