namespace Chemotaxis.Results;

/// <summary>The points that a view shows: those of the campaign as last run, or all.</summary>
/// <param name="Hidden">How many points of earlier campaigns are left out.</param>
internal sealed record ShownRows(IReadOnlyList<SummaryRow> Rows, int Hidden)
{
    public static ShownRows Of(IReadOnlyList<SummaryRow> summary, bool all)
    {
        List<SummaryRow> current = [.. summary.Where(row => row.IsCurrent)];
        return all || current.Count == 0 ? new(summary, 0) : new(current, summary.Count - current.Count);
    }

    /// <summary>From a folder. A run that was cut short may have left the summary of the campaign before it.</summary>
    public static ShownRows In(ResultsFolder folder, bool all, Action<string> warn)
    {
        var summary = Summary.Read(folder);
        if (RunStatus.Read(folder)?.State == RunStatus.Finished || PointsTable.Read(folder) is not { } points)
            return Of(summary, all);
        if (RunStatus.Read(folder) is not null)
            warn($"warning: The campaign of {folder.Root} is not finished, so some of its results are missing.");
        var summarized = summary.ToDictionary(row => row.Point.Id);
        SummaryRow RowOf(LabelledPoint point) =>
            summarized.TryGetValue(point.Point.Id, out var row)
                ? row with
                {
                    Entry = point,
                }
                : SummaryRow.Of(point, Accumulator.Empty, summary[0].Statistics);
        return Of(points.ConvertAll(RowOf), all);
    }

    /// <summary>Empty if nothing is hidden.</summary>
    /// <param name="option">How to see them.</param>
    public string Remark(string option) =>
        Hidden == 0 ? "" : $"{option} would add {Readable.Count(Hidden, "point")} of earlier campaigns in this folder.";
}
