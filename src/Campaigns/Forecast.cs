namespace Chemotaxis.Campaigns;

/// <summary>
/// What is left of a campaign, and about what it will cost on the reference processor of <see cref="Cost"/>.
/// </summary>
/// <param name="LongestSeconds">The time of the longest trajectory, which no number of threads shortens.</param>
/// <param name="Hint">A sentence for when the other integrator would save real time; otherwise null.</param>
internal sealed record Forecast(long Done, double CoreSeconds, double LongestSeconds, double Bytes, string? Hint)
{
    // What it costs to pass on and store a real number, and to resolve, schedule and summarize a point.
    private const double SecondsPerValue = 4e-8,
        BytesPerValue = 7.6,
        SecondsPerPoint = 1e-4,
        BytesPerPoint = 320;

    private const double BytesOfEmptyFolder = 60_000,
        FewestSecondsForHint = 10;
    private const int MostPointsRepriced = 200;

    /// <summary>With a second or two for starting and for the report.</summary>
    public double WallSeconds(int threads, double slowdown) =>
        2 + slowdown * Math.Max(CoreSeconds / threads, LongestSeconds);

    public static Forecast Of(IReadOnlyList<PlannedPoint> points, Recording recording, Coverage done)
    {
        List<Work> work = [.. points.Select(planned => Work.Of(planned, recording, done)).Where(each => each.Left > 0)];
        var simulating = work.Sum(each => each.Seconds);
        var values = work.Sum(each => each.Values);
        var storing = values * SecondsPerValue + points.Count * SecondsPerPoint;
        return new(
            Done: points.Sum(planned => (long)planned.Replicates) - work.Sum(each => (long)each.Left),
            CoreSeconds: simulating + storing,
            LongestSeconds: work.Select(each => Math.Min(each.Seconds, Cost.Seconds(each.Point, 1)))
                .DefaultIfEmpty()
                .Max(),
            Bytes: values * BytesPerValue + work.Count * BytesPerPoint + BytesOfEmptyFolder,
            Hint: simulating > FewestSecondsForHint ? HintFor(work, simulating, storing) : null
        );
    }

    /// <summary>The other integrator is priced on a sample, since that means resolving each point again.</summary>
    private static string? HintFor(List<Work> work, double simulating, double storing)
    {
        List<Work> sample = [.. work.Where((_, k) => k % (work.Count / MostPointsRepriced + 1) == 0)];
        double Gain(string integrator)
        {
            var share =
                sample.Sum(each => Math.Min(each.Seconds, each.SecondsWith(integrator)))
                / sample.Sum(each => each.Seconds);
            return (storing + simulating) / (storing + simulating * share);
        }
        var (best, gain) = Parameters
            .Integrator.Choices.Select(name => (Name: name, Gain: Gain(name)))
            .MaxBy(each => each.Gain);
        // Leaving the paper's own scheme has to be worth more than returning to it.
        return gain > (best == "euler" ? 1.5 : 4)
            ? $"With integrator = \"{best}\" this campaign would run about {gain:0} times faster."
            : null;
    }

    /// <summary>The replicates that one point still lacks.</summary>
    /// <param name="Values">The real numbers that they store. Counts and times compress to almost nothing.</param>
    private sealed record Work(Point Point, int Left, double Values)
    {
        public double Seconds { get; } = Cost.Seconds(Point, Left);

        public static Work Of(PlannedPoint planned, Recording recording, Coverage done)
        {
            var missing = done.Missing(new(planned.Point.Id, new(0, planned.Replicates)));
            return new(
                planned.Point,
                missing.Sum(run => run.Count),
                missing.Sum(run => ValuesOf(planned.Point, run, recording))
            );
        }

        public double SecondsWith(string integrator)
        {
            if (integrator.Equals(Point.Value(Parameters.Integrator)))
                return Seconds;
            try
            {
                return Cost.Seconds(Point.Bare.With((Parameters.Integrator, integrator), (Parameters.Dt, null)), Left);
            }
            catch (InvalidPointException)
            {
                return double.PositiveInfinity;
            }
        }

        private static double ValuesOf(Point point, Replicates run, Recording recording)
        {
            var values = 7.0 * run.Count;
            foreach (var recorder in Tables.Recorders)
            {
                var recorded = Math.Clamp(recorder.Replicates(point, recording), run.First, run.End) - run.First;
                if (recorded == 0)
                    continue;
                var reals = recorder.Table.Columns.Skip(2).Count(column => column.Kind == ColumnKind.Real);
                values += recorded * recorder.RowsEach(point, recording) * reals;
            }
            return values;
        }
    }
}
