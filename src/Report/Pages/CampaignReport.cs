namespace Chemotaxis.Report;

/// <summary>One self-contained page about any results folder.</summary>
internal sealed class CampaignReport(
    FolderContents contents,
    ShownRows shown,
    IReadOnlyList<Failure> failures,
    bool inLabUnits
)
{
    private const int MostTableRows = 500,
        MostTrackCharts = 4,
        MostModels = 12,
        TracksEach = 20,
        MostRowsRead = 500_000,
        AnalysedEach = 20_000;

    /// <summary>
    /// Tracks that were not stored are computed for the page, if each chart takes no longer than this.
    /// </summary>
    private const double MostSecondsForTracks = 0.04;

    private readonly IReadOnlyList<SummaryRow> rows = shown.Rows;
    private readonly Headlines headlines = new(shown.Rows);
    private readonly ResultsFolder folder = contents.Folder;
    private readonly Provenance provenance = Provenance.Of(contents.Folder.Summary)
        ?? throw Damage.NeedsRepair(contents.Folder, $"{contents.Folder.Summary} is damaged.");
    private readonly List<Parameter> axes = Variation.Chosen([.. shown.Rows.Select(row => row.Point)]);

    private Labels Labels => new(inLabUnits ? provenance.Scales : null);

    public string Render()
    {
        var size = $"{Readable.Trajectories(rows.Sum(row => row.Replicates))} of {Readable.Count(rows.Count, "point")}";
        var unfinished = RunStatus.Read(folder) is { State: not RunStatus.Finished } status
            ? "This campaign is not finished: "
                + $"{status.Done:N0} of {Readable.Trajectories(status.Trajectories)} were done. "
                + "The page shows those in its latest summary, which may be fewer."
            : "";
        var alerts = contents
            .Problems.Take(3)
            .Select(problem => problem.Text)
            .Prepend(unfinished)
            .Append(headlines.Breakup());
        var guide = headlines.IsOffAxis
            ? "The signal does not rise along +x, where vx and ci are measured. So the charts show progress: "
                + "the displacement toward the source, as seen from the start."
            : "vx and vx_drift have the same mean, and the charts show the less noisy.";
        string[] versions =
        [
            $"{provenance.Seed}",
            $"chemotaxis {provenance.Tool}",
            $"{provenance.Numerics}",
            $"{provenance.Format}",
        ];
        return Html.Page(
            $"{folder.Name}: chemotaxis",
            $"""
            <h1>{folder.Name}</h1>
            <p class="lead">{size}; {rows.Sum(row => row.Failed):N0} failed. {shown.Remark(
                "Reporting with --all"
            )} {Labels.Note(provenance.Scales)}</p>
            <p class="alert">{string.Join(' ', alerts).Trim()}</p>
            <h2>Results</h2>
            <p>{guide}
            Bars are one standard error over trajectories.</p>
            {Html.Charts(new SweepCharts(rows, Labels).Choose(), "sweep")}
            {Sensitivities()}
            {Explorer.Section(rows, Labels, headlines)}
            {Fragments()}
            {Analyses()}
            {Tracks()}
            {Failures.Section(failures, rows, Labels)}
            <h2>Points</h2>
            {Points()}
            {Equations()}
            <h2>Parameters that all points share</h2>
            {SharedParameters()}
            <h2>Provenance</h2>
            {Html.Table(["seed", "tool", "numerics", "format"], [versions], "provenance")}
            <p>The model is that of Camley, Zimmermann, Levine and Rappel, arXiv:1506.06698. The campaign, as last run:</p>
            <pre>{CampaignText()}</pre>
            """,
            Explorer.Script
        );
    }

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

    private Html Points()
    {
        var varying = Variation.Varying([.. rows.Select(row => row.Point)]);
        var velocity = Labels.Factor(Unit.Velocity);
        List<(string Heading, Func<SummaryRow, string> Cell)> columns = [("point_id", row => row.Point.Id)];
        if (rows.Any(row => row.Label is not null))
            columns.Add(("label", row => row.Label ?? ""));
        foreach (var each in varying)
            columns.Add((Labels.Axis(each.Name, each.Unit), row => Readable.Value(Labels.Value(row.Point, each))));
        if (headlines.IsOffAxis)
            columns.Add(
                (Labels.Axis("progress", Unit.Length), row =>
                    Readable.Estimate(SummaryColumn.Progress.EstimateIn(row), Labels.Factor(Unit.Length))
                )
            );
        columns.AddRange(
            ("replicates", row => $"{row.Replicates:N0}"),
            (Labels.Axis("vx", Unit.Velocity), row => Readable.Estimate(row[Statistic.Vx], velocity)),
            ("vx_drift", row => Readable.Estimate(row[Statistic.VxDrift], velocity)),
            ("theory_vx", row => Readable.Number(row.TheoryVx * velocity)),
            ("ci", row => Readable.Estimate(row[Statistic.Ci])),
            ("theory_ci", row => Readable.Number(row.TheoryCi)),
            ("fragments", row => Readable.Estimate(row[Statistic.Fragments]))
        );
        foreach (var observable in SummaryRow.ObservablesOf(rows))
            columns.Add((observable.Name, row => Readable.Estimate(row[observable])));
        if (rows.Any(row => row.TargetMet is not null))
            columns.Add(("target", row => Readable.Target(row.TargetMet)));
        var cells = rows.Take(MostTableRows).Select(row => columns.Select(column => column.Cell(row)));
        var table = Html.Table(columns.Select(column => column.Heading), cells, "points");
        return rows.Count <= MostTableRows
            ? table
            : $"{table}<p>The other {rows.Count - MostTableRows:N0} points are in summary.parquet.</p>";
    }

    private Html Equations()
    {
        var page = Html.Empty;
        foreach (
            var model in rows.Select(row => row.Point.Model.Typed).OfType<TypedModel>().Distinct().Take(MostModels)
        )
            page = $"{page}<h2>Equations: {model.Equations.Title}</h2><pre>{string.Join('\n', model.FullText())}</pre>";
        return page;
    }

    private Html SharedParameters() =>
        Html.Table(
            ["parameter", "value", "unit", "meaning"],
            from parameter in ParameterSet
                .Of(rows.Select(row => row.Point))
                .All.ExceptBy(
                    Variation.Varying([.. rows.Select(row => row.Point)]).Select(varying => varying.Key),
                    parameter => parameter.Key
                )
            let value = rows.Select(row => Labels.Value(row.Point, parameter))
                .FirstOrDefault(value => value is not null)
            where value is not null
            select new[] { parameter.Name, Readable.Value(value), Labels.UnitName(parameter.Unit), parameter.Meaning },
            "parameters"
        );

    private string CampaignText()
    {
        var text = Disk.Exists(folder.Campaign) ? File.ReadAllText(folder.Campaign) : "";
        return text.Length > 20_000 ? text[..20_000] + "\n…" : text;
    }
}
