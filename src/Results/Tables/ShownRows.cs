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

    /// <summary>Empty if nothing is hidden.</summary>
    /// <param name="option">How to see them.</param>
    public string Remark(string option) =>
        Hidden == 0 ? "" : $"{option} would add {Readable.Count(Hidden, "point")} of earlier campaigns in this folder.";
}
