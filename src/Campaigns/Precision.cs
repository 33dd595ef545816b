namespace Chemotaxis.Campaigns;

/// <summary>
/// Standard errors to reach. A point grows through a fixed series of sample sizes, and stops at the first whose
/// complete set of replicates meets them. The sizes depend on neither schedule nor target, so a tightened campaign
/// ends where a fresh one would.
/// </summary>
internal sealed record Precision(IReadOnlyList<(Statistic Statistic, double Error)> Targets, int MostReplicates)
{
    /// <summary>
    /// Below this many trajectories, a standard error is itself too uncertain to be taken at its word.
    /// </summary>
    private const int FewestTrusted = 32;

    public static Precision Read(Section section, Recording recording, ValueReader values)
    {
        List<(Statistic, double)> targets = [];
        foreach (var statistic in Statistic.Of(recording))
            if (section[Spelling.Normal(statistic.ErrorName)] is { } entry)
                targets.Add((statistic, values.Number(entry, statistic.Unit, Bounds.Positive)));
        if (targets.Count == 0)
            throw section.Origin.Refuse("[precision] names no standard error. Add one, such as vx_drift_se = 0.001.");
        return new(targets, (int)section.Need("max_replicates", "[precision]").AsNumber(Limits.Replicates));
    }

    /// <summary>
    /// What is wrong with max_replicates for these points, worded to follow its name; null if nothing is.
    /// </summary>
    public string? Fault(IReadOnlyList<PlannedPoint> points)
    {
        var start = points.Max(point => point.Replicates);
        if (start > MostReplicates)
            return $"is below replicates = {start}, where points start.";
        if ((long)MostReplicates * points.Count <= Limits.Trajectories)
            return null;
        return $"times {points.Count:N0} points is past the limit of {Limits.Trajectories:N0} trajectories.";
    }

    /// <summary>About how many replicates a point will need, since errors fall as one over their square root.</summary>
    public int Projected(long replicates, Func<Statistic, Estimate?> estimate)
    {
        var excess = Math.Max(1, Targets.Max(target => (estimate(target.Statistic)?.Error ?? 0) / target.Error));
        return (int)Math.Min(MostReplicates, Math.Ceiling(replicates * excess * excess));
    }

    /// <summary>
    /// Whether more replicates can help. They cannot where all fail, or where a cluster at rest has no index.
    /// </summary>
    public bool CanImprove(Func<Statistic, Estimate?> estimate) =>
        Targets.All(target => estimate(target.Statistic) is not null);

    /// <summary>
    /// The first size that is at least <paramref name="atLeast"/>, or else the last. Each is a fifth larger than the
    /// one before.
    /// </summary>
    public int SampleSize(int start, long atLeast)
    {
        long size = start;
        while (size < atLeast)
            size = (size + Math.Max(8, size / 5)) / 8 * 8;
        return (int)Math.Min(size, MostReplicates);
    }

    public bool IsMet(long sound, Func<Statistic, Estimate?> estimate)
    {
        var caution = sound < FewestTrusted ? 1 + 8.0 / (sound - 1) : 1;
        return Targets.All(target => estimate(target.Statistic)?.Error * caution <= target.Error);
    }
}
