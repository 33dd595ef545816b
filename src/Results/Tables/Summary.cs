namespace Chemotaxis.Results;

/// <summary>Reads and writes <c>summary.parquet</c>.</summary>
internal static class Summary
{
    private static readonly RecordBatch Blank = GroupsOf([]).Single();

    public static IEnumerable<string> ColumnNames => Blank.Columns.Select(column => column.Name);

    public static Unit? UnitOf(string column) => Blank.Find(column)?.Unit;

    /// <summary>Campaigns that share a folder must not use one name for a parameter and for an observable.</summary>
    public static void RefuseClashes(
        IEnumerable<Point> points,
        IEnumerable<Observable> observables,
        ResultsFolder folder
    )
    {
        var parameters = ParameterSet.Of(points);
        if (observables.FirstOrDefault(each => parameters.Find(each.Name) is not null) is { } clash)
            throw new BadInputException(
                $"In {folder.Root}, {clash.Name} would be both a parameter and an observable. "
                    + "Give the new one another name."
            );
    }

    /// <param name="parts">The parts whose rows it counts.</param>
    public static void Save(
        FolderLease lease,
        IReadOnlyList<SummaryRow> rows,
        Provenance provenance,
        IEnumerable<Part> parts
    ) =>
        lease.Replace(lease.Folder.Summary, stream =>
            ParquetFile.WriteWhole(stream, GroupsOf(rows), provenance, PartList.Metadata(parts))
        );

    /// <summary>The same as <see cref="Read"/>, but without rows where there is no sound summary.</summary>
    public static List<SummaryRow> ReadIfSound(ResultsFolder folder) => Damage.OrNull(() => Read(folder)) ?? [];

    public static List<SummaryRow> Read(ResultsFolder folder)
    {
        var batch = Export.ReadWhole(folder, folder.Summary);
        var columns = batch.Columns.ToDictionary(column => column.Name);
        var statistics = Statistic.Of(Provenance.Of(folder.Summary)?.Output ?? Recording.Nothing);
        SummaryRow RowOf(LabelledPoint point, int row)
        {
            double? Number(string column) => columns.GetValueOrDefault(column)?.NumberAt(row);
            Estimate? EstimateOf(Statistic statistic) =>
                Number(statistic.Name) is { } value ? new(value, Number(statistic.ErrorName)) : null;
            return new(
                point,
                Replicates: (long)(Number("replicates") ?? 0),
                Failed: (long)(Number("failed") ?? 0),
                statistics,
                [.. statistics.Select(EstimateOf)],
                Number("theory_vx"),
                Number("theory_ci"),
                TargetMet: Number("target_met") is { } met ? met > 0 : null
            );
        }
        return [.. PointsTable.PointsOf(batch).Select(RowOf)];
    }

    private static IEnumerable<RecordBatch> GroupsOf(IReadOnlyList<SummaryRow> rows) =>
        PointsTable.Groups(rows, row => row.Entry, ResultColumns);

    private static IEnumerable<ColumnVector> ResultColumns(SummaryRow[] rows)
    {
        IEnumerable<ColumnVector> ColumnsOf(Statistic statistic) =>
            [
                ColumnVector.Real(statistic.Name, statistic.Unit, rows.Select(row => row[statistic]?.Value)),
                ColumnVector.Real(statistic.ErrorName, statistic.Unit, rows.Select(row => row[statistic]?.Error)),
            ];
        var statistics = rows.Length > 0 ? rows[0].Statistics : Statistic.BuiltIn;
        return
        [
            ColumnVector.Whole("replicates", rows.Select(row => (double?)row.Replicates)),
            ColumnVector.Whole("failed", rows.Select(row => (double?)row.Failed)),
            .. Statistic.OfVelocity.SelectMany(ColumnsOf),
            ColumnVector.Real("theory_vx", Unit.Velocity, rows.Select(row => row.TheoryVx)),
            ColumnVector.Real("theory_ci", Unit.None, rows.Select(row => row.TheoryCi)),
            ColumnVector.Whole(
                "target_met",
                rows.Select(row => row.TargetMet is { } met ? Convert.ToDouble(met) : default(double?))
            ),
            .. statistics.Except(Statistic.OfVelocity).SelectMany(ColumnsOf),
        ];
    }
}
