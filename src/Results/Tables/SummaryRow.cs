namespace Chemotaxis.Results;

/// <summary>One point's row of <c>summary.parquet</c>.</summary>
/// <param name="Estimates">One for each of the statistics.</param>
/// <param name="TargetMet">Whether it meets the campaign's <c>[precision]</c>; null without one.</param>
internal sealed record SummaryRow(
    LabelledPoint Entry,
    long Replicates,
    long Failed,
    IReadOnlyList<Statistic> Statistics,
    IReadOnlyList<Estimate?> Estimates,
    double? TheoryVx,
    double? TheoryCi,
    bool? TargetMet
)
{
    public Point Point => Entry.Point;
    public string? Label => Entry.Label;
    public bool IsCurrent => Entry.IsCurrent;

    public Estimate? this[Statistic statistic]
    {
        get
        {
            for (var k = 0; k < Statistics.Count; k++)
            {
                if (Statistics[k].Name == statistic.Name)
                    return Estimates[k];
            }
            return null;
        }
    }

    public static SummaryRow Of(
        LabelledPoint point,
        Accumulator accumulator,
        IReadOnlyList<Statistic> statistics,
        bool? targetMet = null
    )
    {
        var theory = Prediction.For(point.Point.Bare);
        return new(
            point,
            accumulator.Count,
            accumulator.Failed,
            statistics,
            accumulator.Estimates(statistics),
            theory?.Velocity.X,
            theory?.ChemotacticIndex,
            targetMet
        );
    }

    /// <summary>The time averages of the observables that these rows have.</summary>
    public static List<Statistic> ObservablesOf(IReadOnlyList<SummaryRow> rows) =>
        rows is [var first, ..]
            ?
            [
                .. first.Statistics.Where(each =>
                    first.Statistics.Any(last => last.Name == Statistic.LastOf(each.Name))
                    && rows.Any(row => row[each] is not null || row.Replicates == row.Failed)
                ),
            ]
            : [];

    public double? Theory(Statistic statistic)
    {
        if (statistic == Statistic.Ci)
            return TheoryCi;
        return statistic == Statistic.Vx || statistic == Statistic.VxDrift ? TheoryVx : null;
    }
}
