namespace Chemotaxis.Report;

/// <summary>One finished campaign, as read from its Parquet files.</summary>
internal sealed class Finished(ResultsFolder folder, int points)
{
    private readonly FolderContents contents = FolderContents.Of(folder);

    /// <summary>The summary lists the campaign's own points first, and then those of earlier variants.</summary>
    public IReadOnlyList<SummaryRow> Rows { get; } = [.. Summary.Read(folder).Take(points)];

    public SummaryRow WithCells(int cells) => Rows.First(row => row.Point.Cells == cells);

    public PointRows Read(Table table, SummaryRow row) => PointRows.Read(contents, table, [row.Point.Id])[row.Point.Id];

    public PointRows Read(string analysis, SummaryRow row) => Read(Tables.Named(analysis), row);

    public Dictionary<string, PointRows> Trajectories() =>
        PointRows.Read(contents, Tables.Trajectories, Rows.Select(row => row.Point.Id));
}
