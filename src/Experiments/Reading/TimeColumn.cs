namespace Chemotaxis.Experiments;

/// <summary>
/// What a column of times says of the frames. It goes by the steps within tracks, since each track or stage position
/// may have a clock of its own.
/// </summary>
internal static class TimeColumn
{
    /// <summary>A time is on a frame if it is within this share of one.</summary>
    private const double Jitter = 0.2;

    private const int FewestStepsToJudge = 30;

    /// <summary>For a file that has frames too: the time that one takes. Null without times.</summary>
    public static double? PerFrame(RawSpots file, TrackOptions options)
    {
        if (file.Spots.TrueForAll(spot => double.IsNaN(spot.Time)))
            return null;
        double[] steps =
        [
            .. Steps(file, spot => spot.Frame)
                .Select(step => (step.To.Time - step.From.Time) / (step.To.Frame - step.From.Frame))
                .Where(step => step > 0)
                .Order(),
        ];
        if (steps.Length == 0)
            return null;
        // Times that were rounded make steps of two sizes, whose mean is right.
        var median = steps[steps.Length / 2];
        double[] usual = Array.FindAll(steps, step => step >= median / 2.01 && step <= median * 2.01);
        if (usual.Length < steps.Length)
            file.Remarks.Add(
                $"{Readable.Count(steps.Length - usual.Length, "step")} took far longer or shorter than the others, "
                    + "and count as usual ones. "
                    + $"If the movie was paused, go by its time with {options.Spell("columns")} \"time=HEADING\"."
            );
        return usual.Average();
    }

    /// <summary>For a file without frames. The interval is in the file's unit of time.</summary>
    /// <param name="minutesEach">The size of that unit, if it has one.</param>
    public static Clock Read(RawSpots file, TrackOptions options, double? minutesEach)
    {
        double[] steps = [.. Steps(file, spot => spot.Time).Select(step => step.To.Time - step.From.Time).Order()];
        if (steps.Length == 0)
            throw new Origin(file.Path).Refuse(
                "No track has spots at two times. " + "Check the track column and the time column."
            );
        // Gaps do not reach down to the lower quartile.
        var quartile = steps[steps.Length / 4];
        var usual = steps.Where(step => Math.Abs(step / quartile - 1) < 0.4).Average();
        if (!IsRegular(steps, usual))
            usual =
                options.FrameInterval / minutesEach
                ?? throw new Origin(file.Path).Refuse(
                    $"Its times do not keep one pace: steps within tracks range from {steps[0]:G4} to {steps[^1]:G4}. "
                        + $"Add a column of frames{(minutesEach is null ? "" : $", or give the true pace with {options.Spell("frame_interval")}")}."
                );
        if (steps.Count(step => IsOff(step / usual)) is > 0 and var off)
            file.Remarks.Add(
                $"{off:N0} of its {steps.Length:N0} steps are more than a fifth of a frame off, "
                    + "and are rounded to whole frames."
            );
        if (minutesEach is null && usual != 1)
            file.Remarks.Add($"Its time has no unit, so its usual step of {usual:G4} is taken as one frame.");

        var first = minutesEach is null && usual == 1 ? Math.Round(file.Spots.Min(spot => spot.Time)) : 0;
        return new(OnCommonClock(file, usual) ?? OnOwnClocks(file, usual), usual, first, Stride: 1, "the file");
    }

    private static bool IsOff(double frames) => Math.Abs(frames - Math.Round(frames)) > Jitter;

    /// <summary>Many gaps are more likely times that were rounded.</summary>
    private static bool IsRegular(double[] steps, double usual) =>
        steps.Length < FewestStepsToJudge
        || (
            steps.Count(step => IsOff(step / usual)) < 0.1 * steps.Length
            && steps.Count(step => step > 1.5 * usual) < 0.4 * steps.Length
        );

    /// <summary>
    /// Each frame is placed from the last, so that jitter cannot add up. Null if the times are on no common grid.
    /// </summary>
    private static int[]? OnCommonClock(RawSpots file, double usual)
    {
        double[] times = [.. file.Spots.Select(spot => spot.Time).Distinct().Order()];
        Dictionary<double, int> frameAt = [];
        var frame = 0.0;
        var began = times[0];
        foreach (var time in times)
        {
            var frames = (time - began) / usual;
            if (IsOff(frames) && frames < 1.5)
                return null;
            if (frames > 0.5)
            {
                frame += Math.Round(frames);
                began = time;
            }
            frameAt[time] = Clock.Whole(file, frame);
        }
        return [.. file.Spots.Select(spot => frameAt[spot.Time])];
    }

    /// <summary>A track begins at the nearest frame, and goes on by its own steps.</summary>
    private static int[] OnOwnClocks(RawSpots file, double usual)
    {
        var start = file.Spots.Min(spot => spot.Time);
        var frames = new int[file.Spots.Count];
        foreach (var track in Tracks(file, spot => spot.Time))
        {
            var frame = 0.0;
            var last = start;
            foreach (var spot in track)
            {
                frame += Math.Round((file.Spots[spot].Time - last) / usual);
                last = file.Spots[spot].Time;
                frames[spot] = Clock.Whole(file, frame);
            }
        }
        return frames;
    }

    private static IEnumerable<(RawSpot From, RawSpot To)> Steps(RawSpots file, Func<RawSpot, double> order) =>
        Tracks(file, order)
            .SelectMany(track => track.Zip(track.Skip(1), (a, b) => (From: file.Spots[a], To: file.Spots[b])))
            .Where(step => order(step.To) > order(step.From));

    private static IEnumerable<int[]> Tracks(RawSpots file, Func<RawSpot, double> order)
    {
        var tracks = new Buckets([.. file.Spots.Select(spot => spot.Track)], file.Tracks.Count);
        for (var track = 0; track < tracks.Count; track++)
        {
            var spots = tracks[track].ToArray();
            Array.Sort(Array.ConvertAll(spots, spot => order(file.Spots[spot])), spots);
            yield return spots;
        }
    }
}
