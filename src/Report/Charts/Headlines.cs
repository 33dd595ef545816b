namespace Chemotaxis.Report;

/// <summary>
/// The results that matter most for some points. The terminal and the report lead with the same ones.
/// </summary>
internal sealed class Headlines(IReadOnlyList<SummaryRow> rows)
{
    private const int MostObservables = 6,
        MostPointsAsked = 500;

    /// <summary>Whether some signal rises in another direction than +x, so that vx and ci say little.</summary>
    public bool IsOffAxis { get; } =
        rows.Thin(MostPointsAsked).Any(row => SignalMap.Uphill(row.Point.Bare) is { X: < 0.999 });

    /// <summary>The points at which at least one cluster ended in pieces.</summary>
    public List<SummaryRow> BrokenUp { get; } = [.. rows.Where(row => row[Statistic.Fragments]?.Value > 1)];

    public List<SummaryColumn> Columns()
    {
        // Where a source holds the cluster in place, it is vx that averages out.
        double Noise(Statistic statistic) => rows.Sum(row => row[statistic]?.Error ?? 0);
        var velocity = Noise(Statistic.Vx) < Noise(Statistic.VxDrift) ? Statistic.Vx : Statistic.VxDrift;
        List<SummaryColumn> columns = IsOffAxis
            ? [SummaryColumn.Progress, SummaryColumn.Of(Statistic.Speed)]
            : [SummaryColumn.Of(velocity), SummaryColumn.Of(Statistic.Ci)];
        if (BrokenUp.Count > 0)
            columns.Add(SummaryColumn.Of(Statistic.Fragments));
        var observed = SummaryRow.ObservablesOf(rows).Take(MostObservables);
        return [.. columns, .. observed.Select(SummaryColumn.Of)];
    }

    /// <summary>A sentence; null if every cluster held together.</summary>
    public string? Breakup()
    {
        if (BrokenUp.MaxBy(row => row[Statistic.Fragments]?.Value) is not { } worst)
            return null;
        var where = rows.Count == 1 ? "" : $" at {BrokenUp.Count:N0} of {rows.Count:N0} points";
        return $"Clusters broke up{where}, into as many as {worst[Statistic.Fragments]?.Value:0.0#} fragments on "
            + "average. "
            + "Velocities and ci are still those of all cells together.";
    }
}
