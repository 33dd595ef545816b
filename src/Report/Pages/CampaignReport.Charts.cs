namespace Chemotaxis.Report;

/// <summary>The sections whose charts need more than the summary.</summary>
internal sealed partial class CampaignReport
{
    private const int MostTrackCharts = 4,
        TracksEach = 20,
        MostRowsRead = 500_000,
        AnalysedEach = 20_000;

    /// <summary>
    /// Tracks that were not stored are computed for the page, if each chart takes no longer than this.
    /// </summary>
    private const double MostSecondsForTracks = 0.04;

    private string Name(SummaryRow row) =>
        row.Label is { } label && rows.Count(other => other.Label == label) == 1
            ? label
            : $"{row.Label} {Labels.Name(row, axes.Count > 0 ? axes : [Parameters.Cells])}".Trim();

    private static List<SummaryRow> Spread(List<SummaryRow> all, int most) =>
        all.Count <= most
            ? all
            : [.. Enumerable.Range(0, most).Select(k => all[(int)((long)k * (all.Count - 1) / (most - 1))])];

    private Html Sensitivities()
    {
        var indices = Sensitivity.Read(folder);
        var charts = headlines
            .Columns()
            .Select(quantity => TableCharts.Sensitivity(quantity, indices))
            .Where(chart => chart.Traces[0].Dots.Count > 0)
            .ToList();
        if (charts.Count == 0)
            return Html.Empty;
        return $"""
            <h2>Sensitivity</h2>
            <p>The share of the variance over the design that each parameter explains alone.
            What the bars leave to 1 comes from parameters acting together, and from sampling noise.</p>
            {Html.Charts(charts, "sensitivity")}
            """;
    }

    private Html Fragments()
    {
        if (headlines.BrokenUp.Count == 0)
            return Html.Empty;
        var broken = Spread([.. headlines.BrokenUp.OrderBy(row => row[Statistic.Fragments]?.Value)], 6);
        List<(string, PointRows)> Read(Table table)
        {
            var found = PointRows.Read(
                contents,
                table,
                broken.Select(row => row.Point.Id),
                mostReplicates: AnalysedEach
            );
            return
            [
                .. broken.Where(row => !found[row.Point.Id].IsEmpty).Select(row => (Name(row), found[row.Point.Id])),
            ];
        }

        List<Chart> charts = [TableCharts.LargestFragments(Read(Tables.Trajectories))];
        if (Read(Tables.Named("fragment_sizes")) is { Count: > 0 } sizes)
            charts.Add(TableCharts.FragmentSizes(sizes));
        var hint = charts.Count == 1 ? "For fragments of all sizes, add fragment_sizes to [output] analyses." : "";
        return $"""
            <h2>Fragments</h2>
            <p>Up to six of the points at which clusters broke up, from the least broken to the most. {hint}</p>
            {Html.Charts(charts, "fragments")}
            """;
    }

    private Html Analyses()
    {
        List<Chart> charts = [];
        foreach (var analysis in Tables.Analyses)
        {
            var some = Spread([.. rows.Where(row => analysis.Replicates(row.Point, provenance.Output) > 0)], 6);
            var samples =
                some.Count == 0
                    ? []
                    : PointRows.Read(
                        contents,
                        analysis.Table,
                        some.Select(row => row.Point.Id),
                        mostReplicates: AnalysedEach
                    );
            if (samples.Values.All(sample => sample.IsEmpty))
                continue;
            List<(string Name, PointRows Rows)> named = some.ConvertAll(row => (Name(row), samples[row.Point.Id]));
            if (analysis is ObservablesInTime)
                charts.AddRange(
                    SummaryRow
                        .ObservablesOf(rows)
                        .Select(observable => TableCharts.InTime(observable.Name, named, Labels))
                );
            else
                charts.Add(TableCharts.Analysis(analysis.Table, named, Labels));
        }
        if (charts.Count == 0)
            return Html.Empty;
        return $"""
            <h2>Analyses</h2>
            <p>Up to six points each, from their first {AnalysedEach:N0} replicates, with bootstrap errors.</p>
            {Html.Charts(charts, "analysis")}
            """;
    }

    private Html Tracks()
    {
        var some = Spread([.. rows.Where(row => row.Replicates > 0)], MostTrackCharts);
        var stored = PointRows.Read(
            contents,
            Tables.Tracks.Table,
            some.Select(row => row.Point.Id),
            MostRowsRead,
            TracksEach
        );
        List<Chart> charts = [];
        foreach (var row in some)
        {
            var tracks = stored[row.Point.Id].IsEmpty
                ? Replay.Tracks(
                    new(row.Point, provenance.Seed, Recording.Nothing),
                    (int)Math.Min(8, row.Replicates),
                    MostSecondsForTracks
                )
                : stored[row.Point.Id];
            if (!tracks.IsEmpty)
                charts.Add(
                    Backdrop.Behind(TableCharts.Tracks(Name(row), tracks, Labels), row.Point.Bare, time: 0, Labels)
                );
        }
        return $"""
            <h2>Sample tracks</h2>
            <p>Centres of mass, from the cross. The background deepens with the signal at the start.
            <code>chemotaxis replay</code> shows any one trajectory cell by cell.
            {(charts.Count == 0 ? "To see tracks here, store some with [output] tracks." : "")}</p>
            {Html.Charts(charts, "tracks")}
            """;
    }
}
