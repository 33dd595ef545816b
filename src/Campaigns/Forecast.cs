namespace Chemotaxis.Campaigns;

/// <summary>What is left of a campaign, and about what it will cost on the reference processor of <see cref="Cost"/>.</summary>
/// <param name="LongestSeconds">The time of the longest trajectory, which no number of threads shortens.</param>
/// <param name="Hint">A sentence for when the other integrator would save real time; otherwise null.</param>
internal sealed record Forecast(long Done, double CoreSeconds, double LongestSeconds, double Bytes, string? Hint)
{
    // What it costs to pass on and store a real number, and to resolve, schedule and summarize a point.
    private const double SecondsPerValue = 4e-8, BytesPerValue = 7.6, SecondsPerPoint = 1e-4, BytesPerPoint = 320;

    /// <summary>With a second or two for starting and for the report.</summary>
    public double WallSeconds(int threads, double slowdown) => 2 + slowdown * Math.Max(CoreSeconds / threads, LongestSeconds);

    public static Forecast Of(IReadOnlyList<PlannedPoint> points, Recording recording, Coverage done)
    {
        var work = points.Select(planned => (planned.Point, Missing: done.Missing(new(planned.Point.Id, new(0, planned.Replicates)))))
            .Select(each => (each.Point, Left: each.Missing.Sum(run => run.Count),
                Values: each.Missing.Sum(run => Values(each.Point, run, recording)))).Where(each => each.Left > 0).ToList();
        var (simulating, values) = (work.Sum(each => Cost.Seconds(each.Point, each.Left)), work.Sum(each => each.Values));
        var storing = values * SecondsPerValue + points.Count * SecondsPerPoint;

        // The alternative is priced on a sample, since it means resolving each point again.
        var sample = work.Where((_, k) => k % (work.Count / 200 + 1) == 0).ToList();
        double Gain(string integrator)
        {
            var now = sample.Sum(each => Cost.Seconds(each.Point, each.Left));
            var best = sample.Sum(each => Math.Min(Cost.Seconds(each.Point, each.Left), SecondsWith(integrator, each.Point, each.Left)));
            return (storing + simulating) / (storing + simulating * best / now);
        }
        var hint = simulating > 10 && Parameters.Integrator.Choices.MaxBy(Gain) is { } best && Gain(best) > (best == "euler" ? 1.5 : 4)
            ? $"With integrator = \"{best}\" this campaign would run about {Gain(best):0} times faster."
            : null;
        return new(points.Sum(planned => (long)planned.Replicates) - work.Sum(each => (long)each.Left), simulating + storing,
            work.Select(each => Math.Min(Cost.Seconds(each.Point, each.Left), Cost.Seconds(each.Point, 1))).DefaultIfEmpty().Max(),
            values * BytesPerValue + work.Count * BytesPerPoint + 60_000, hint);
    }

    /// <summary>The real numbers that these replicates store. Counts and times compress to almost nothing.</summary>
    private static double Values(Point point, Replicates run, Recording recording) => 7.0 * run.Count + Tables.Recorders.Sum(recorder =>
        Math.Clamp(recorder.Replicates(point, recording), run.First, run.End) - run.First is > 0 and var recorded
            ? recorded * recorder.RowsEach(point) * recorder.Table.Columns.Skip(2).Count(column => column.Kind == ColumnKind.Real)
            : 0);

    private static double SecondsWith(string integrator, Point point, int replicates)
    {
        try
        {
            return integrator.Equals(point.Value(Parameters.Integrator))
                ? double.PositiveInfinity
                : Cost.Seconds(point.With((Parameters.Integrator, integrator), (Parameters.Dt, null)), replicates);
        }
        catch (InvalidPointException)
        {
            return double.PositiveInfinity;
        }
    }
}
