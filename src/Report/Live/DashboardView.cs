namespace Chemotaxis.Report;

/// <summary>What the dashboard shows of a campaign in progress.</summary>
internal static class DashboardView
{
    private const int MostPoints = 2500;

    public static string Page(string name, Html view) =>
        Html.Page(
            $"{name}: chemotaxis",
            $"""<h1>{name}</h1><p id="notice" class="alert" role="status"></p><div id="view">{view}</div>""",
            Assets.Text("dashboard.js")
        );

    public static Html Render(Snapshot? snapshot)
    {
        if (snapshot is not var (status, points, accumulators))
            return $"<p>Starting.</p>";
        // On a larger campaign, drawing would take the time of a compute thread.
        List<SummaryRow> rows =
        [
            .. points
                .Take(Math.Min(status.Points, MostPoints))
                .Select(point => SummaryRow.Of(point, accumulators[point.Point.Id], Statistic.BuiltIn)),
        ];
        var failures = Failure.Among(rows, (id, outcome) => accumulators[id][outcome]);
        var progress =
            $"{status.State}, {Math.Floor(100 * status.Fraction)}% of the work: "
            + $"{status.Describe()}; {status.Failed:N0} failed";
        var charts =
            status.Done == status.Failed
                ? Html.Of($"<p>No trajectory has finished yet.</p>")
                : Html.Charts(new SweepCharts(rows, Labels.Model).Choose(), "live");
        return $"""
            <p class="lead" id="progress">{progress}</p>
            <progress value="{status.Fraction}" max="1"></progress>
            <h2>Results so far</h2>
            {(
                status.Points > MostPoints
                    ? Html.Of($"<p>The first {MostPoints:N0} of {status.Points:N0} points.</p>")
                    : Html.Empty
            )}
            {charts}
            <h2>Nodes</h2>
            {Html.Table(NodeStatus.Headings, status.Nodes.Select(node => node.Cells()), "nodes")}
            {Failures.Section(failures, rows, Labels.Model)}
            """;
    }
}
