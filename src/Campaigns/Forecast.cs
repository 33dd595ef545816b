namespace Chemotaxis.Campaigns;

/// <summary>
/// What is left of a campaign, and about what it will cost on the reference processor of <see cref="Cost"/>.
/// </summary>
/// <param name="LongestSeconds">The time of the longest trajectory, which no number of threads shortens.</param>
/// <param name="Hint">A sentence on the integrator or arithmetic that would save real time, or null.</param>
internal sealed record Forecast(long Done, double CoreSeconds, double LongestSeconds, double Bytes, string? Hint)
{
    // What it costs to pass on and store a real number, and to resolve, schedule and summarize a point.
    private const double SecondsPerValue = 4e-8,
        BytesPerValue = 7.6,
        SecondsPerPoint = 1e-4,
        BytesPerPoint = 320;

    private const double BytesOfEmptyFolder = 60_000,
        FewestSecondsForHint = 10;
    private const int MostPointsPriced = 5000,
        MostPointsRepriced = 200;

    /// <summary>Leaving the paper's own scheme has to be worth more than returning to it.</summary>
    private static readonly Option[] Options =
    [
        new(Parameters.Integrator, "euler", LeastGain: 1.5),
        new(Parameters.Integrator, "stabilized", LeastGain: 4),
        new(Parameters.Arithmetic, "mixed", LeastGain: 1.15),
    ];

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

    /// <summary>Only the hint, for a campaign of which nothing is done. A sample serves for many points.</summary>
    public static string? HintFor(IReadOnlyList<PlannedPoint> points, Recording recording)
    {
        var sample = Sample(points, MostPointsPriced);
        var scale = (double)points.Count / sample.Count;
        var work = sample.ConvertAll(planned => Work.Of(planned, recording, new()));
        var simulating = work.Sum(each => each.Seconds);
        var storing = work.Sum(each => each.Values) * SecondsPerValue + work.Count * SecondsPerPoint;
        return scale * simulating > FewestSecondsForHint ? HintFor(work, simulating, storing) : null;
    }

    /// <summary>About so many. Multiples of the golden ratio pick them, which fall in step with no sweep.</summary>
    private static List<T> Sample<T>(IReadOnlyList<T> all, int count) =>
        [.. all.Where((_, k) => k * 0.6180339887498949 % 1 * all.Count < count)];

    /// <summary>Each option is priced on a sample, since that means resolving each point again.</summary>
    private static string? HintFor(List<Work> work, double simulating, double storing)
    {
        var sample = Sample(work, MostPointsRepriced);
        double GainOf(Option option)
        {
            var seconds = sample.Sum(each => Math.Min(each.Seconds, each.SecondsWith(option)));
            return (storing + simulating) / (storing + simulating * seconds / sample.Sum(each => each.Seconds));
        }
        return Options
            .Select(option => (Option: option, Gain: GainOf(option)))
            .Where(each => each.Gain > each.Option.LeastGain)
            .OrderByDescending(each => each.Gain)
            .Select(each =>
                $"With {each.Option.Parameter} = \"{each.Option.Choice}\" this campaign would run about "
                + $"{Math.Round(each.Gain, each.Gain < 3 ? 1 : 0)} times faster."
            )
            .FirstOrDefault();
    }

    /// <summary>A choice that leaves the physics as it is, and the gain from which it is worth a word.</summary>
    private sealed record Option(Parameter Parameter, string Choice, double LeastGain);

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

        public double SecondsWith(Option option)
        {
            if (option.Choice.Equals(Point.Value(option.Parameter)))
                return Seconds;
            // Each integrator has a time step of its own.
            var step = option.Parameter == Parameters.Integrator ? null : Point.Value(Parameters.Dt);
            try
            {
                return Cost.Seconds(Point.Bare.With((option.Parameter, option.Choice), (Parameters.Dt, step)), Left);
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
