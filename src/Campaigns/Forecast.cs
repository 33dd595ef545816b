namespace Chemotaxis.Campaigns;

/// <summary>What is left of a campaign, and about what it will cost.</summary>
/// <param name="CoreSeconds">On the reference processor of <see cref="Tiling"/>.</param>
/// <param name="StabilizedSeconds">The same if every point that gains from it used the stabilized integrator.</param>
/// <param name="LongestSeconds">The time of the longest trajectory, which no number of threads shortens.</param>
internal sealed record Forecast(long Done, double CoreSeconds, double StabilizedSeconds, double LongestSeconds, double Bytes)
{
    /// <summary>What a row costs to pass on and store, for each of its values.</summary>
    private const double SecondsPerValue = 4e-8;

    /// <summary>A compressed real number takes about this much; counts and times take almost nothing.</summary>
    private const double BytesPerValue = 7.6;

    /// <summary>A sentence for when the stabilized integrator would save real time; otherwise null.</summary>
    public string? Hint => CoreSeconds > 10 && CoreSeconds > 4 * StabilizedSeconds
        ? $"With integrator = \"stabilized\" this campaign would run about {CoreSeconds / StabilizedSeconds:0} times faster."
        : null;

    /// <summary>With a second or two for starting and for the report.</summary>
    public double WallSeconds(int threads, double slowdown) => 2 + slowdown * Math.Max(CoreSeconds / threads, LongestSeconds);

    public static Forecast Of(Campaign campaign, Coverage done)
    {
        long finished = 0;
        double seconds = 0, stabilized = 0, longest = 0, bytes = 0;
        // The alternative is priced on a sample, since it means resolving each point again.
        var stride = campaign.Points.Count / 200 + 1;
        (double Euler, double Best) sample = (0, 0);
        foreach (var (index, (point, replicates, _)) in campaign.Points.Index())
        {
            var missing = done.Missing(new(point.Id, new(0, replicates)));
            var left = missing.Sum(run => run.Count);
            finished += replicates - left;
            var values = 7.0 * left;
            foreach (var recorder in Tables.Recorders)
            {
                var limit = recorder.Replicates(point, campaign.Recording);
                if (limit > 0) values += missing.Sum(run => Math.Clamp(limit, run.First, run.End) - run.First) * recorder.RowsEach(point) * RealsIn(recorder.Table);
            }
            var simulating = Tiling.Seconds(point, left);
            (seconds, stabilized, bytes) = (seconds + simulating + values * SecondsPerValue, stabilized + values * SecondsPerValue, bytes + values * BytesPerValue + 150);
            if (left > 0) longest = Math.Max(longest, Math.Min(simulating, Tiling.Seconds(point, 1)));
            if (index % stride == 0) sample = (sample.Euler + simulating, sample.Best + Math.Min(simulating, IfStabilized(point, left)));
        }
        return new(finished, seconds, stabilized + (seconds - stabilized) * (sample.Euler > 0 ? sample.Best / sample.Euler : 1), longest, bytes + 60_000);
    }

    private static int RealsIn(Table table) => table.Columns.Skip(2).Count(column => column.Kind == ColumnKind.Real);

    private static double IfStabilized(Point point, int replicates)
    {
        try
        {
            return Tiling.Seconds(point.With((Parameters.Integrator, "stabilized"), (Parameters.Dt, null)), replicates);
        }
        catch (InvalidPointException)
        {
            return double.PositiveInfinity;
        }
    }
}
