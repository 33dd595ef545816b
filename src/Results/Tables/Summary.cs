namespace Chemotaxis.Results;

/// <summary>One point's row of <c>summary.parquet</c>.</summary>
/// <param name="TargetMet">Whether it meets the campaign's <c>[precision]</c>; null without one.</param>
internal sealed record SummaryRow(
    Point Point,
    string? Label,
    long Replicates,
    long Failed,
    IReadOnlyList<Estimate?> Estimates,
    double? TheoryVx,
    double? TheoryCi,
    bool? TargetMet
)
{
    public Estimate? this[Statistic statistic] => Estimates[Summary.IndexOf(statistic)];

    public static SummaryRow Of(LabelledPoint point, Accumulator accumulator, bool? targetMet = null)
    {
        var theory = Prediction.For(point.Point);
        return new(
            point.Point,
            point.Label,
            accumulator.Count,
            accumulator.Failed,
            [.. Statistic.All.Select(statistic => accumulator[statistic])],
            theory?.Velocity.X,
            theory?.ChemotacticIndex,
            targetMet
        );
    }

    public double? Theory(Statistic statistic)
    {
        if (statistic == Statistic.Ci)
            return TheoryCi;
        return statistic == Statistic.Vx || statistic == Statistic.VxDrift ? TheoryVx : null;
    }
}

/// <summary>Reads and writes <c>summary.parquet</c>.</summary>
internal static class Summary
{
    private static readonly RecordBatch Blank = BatchOf([]);

    public static IEnumerable<string> ColumnNames => Blank.Columns.Select(column => column.Name);

    public static Unit? UnitOf(string column) => Blank.Find(column)?.Unit;

    public static int IndexOf(Statistic statistic) =>
        Statistic.All.TakeWhile(each => !ReferenceEquals(each, statistic)).Count();

    /// <param name="parts">The parts whose rows it counts.</param>
    public static void Save(
        FolderLease lease,
        IReadOnlyList<SummaryRow> rows,
        Provenance provenance,
        IEnumerable<Part> parts
    ) =>
        lease.Replace(lease.Folder.Summary, stream =>
            ParquetFile.WriteWhole(stream, BatchOf(rows), provenance, PartList.Metadata(parts))
        );

    /// <summary>The same as <see cref="Read"/>, but without rows where there is no sound summary.</summary>
    public static List<SummaryRow> ReadIfSound(ResultsFolder folder) => Damage.OrNull(() => Read(folder)) ?? [];

    public static List<SummaryRow> Read(ResultsFolder folder)
    {
        var batch = Export.ReadWhole(folder, folder.Summary);
        var columns = batch.Columns.ToDictionary(column => column.Name);
        return
        [
            .. PointsTable
                .PointsOf(batch)
                .Select(
                    (point, row) =>
                    {
                        double? Number(string column) => (double?)columns[column][row];
                        return new SummaryRow(
                            point.Point,
                            point.Label,
                            (long)(Number("replicates") ?? 0),
                            (long)(Number("failed") ?? 0),
                            [
                                .. Statistic.All.Select(statistic =>
                                    Number(statistic.Name) is { } value
                                        ? new Estimate(value, Number(statistic.ErrorName))
                                        : default(Estimate?)
                                ),
                            ],
                            Number("theory_vx"),
                            Number("theory_ci"),
                            Number("target_met") is { } met ? met > 0 : null
                        );
                    }
                ),
        ];
    }

    private static RecordBatch BatchOf(IReadOnlyList<SummaryRow> rows) =>
        new([
            .. PointsTable.Columns([.. rows.Select(row => new LabelledPoint(row.Point, row.Label))]),
            ColumnVector.Whole("replicates", rows.Select(row => (double?)row.Replicates)),
            ColumnVector.Whole("failed", rows.Select(row => (double?)row.Failed)),
            .. Statistic.All.SelectMany(
                (statistic, k) =>
                    new[]
                    {
                        ColumnVector.Real(statistic.Name, statistic.Unit, rows.Select(row => row.Estimates[k]?.Value)),
                        ColumnVector.Real(
                            statistic.ErrorName,
                            statistic.Unit,
                            rows.Select(row => row.Estimates[k]?.Error)
                        ),
                    }
            ),
            ColumnVector.Real("theory_vx", Unit.Velocity, rows.Select(row => row.TheoryVx)),
            ColumnVector.Real("theory_ci", Unit.None, rows.Select(row => row.TheoryCi)),
            ColumnVector.Whole(
                "target_met",
                rows.Select(row => row.TargetMet is { } met ? Convert.ToDouble(met) : default(double?))
            ),
        ]);
}
