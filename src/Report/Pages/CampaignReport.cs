namespace Chemotaxis.Report;

/// <summary>One self-contained page about any results folder.</summary>
internal sealed partial class CampaignReport(
    FolderContents contents,
    ShownRows shown,
    IReadOnlyList<Failure> failures,
    bool inLabUnits
)
{
    private const int MostTableRows = 500,
        MostModels = 12;

    private readonly IReadOnlyList<SummaryRow> rows = shown.Rows;
    private readonly Headlines headlines = new(shown.Rows);
    private readonly ResultsFolder folder = contents.Folder;
    private readonly Provenance provenance = Provenance.Of(contents.Folder.Summary)
        ?? throw Damage.NeedsRepair(contents.Folder, $"{contents.Folder.Summary} is damaged.");
    private readonly List<Parameter> axes = Variation.Chosen([.. shown.Rows.Select(row => row.Point)]);

    private Labels Labels => new(inLabUnits ? provenance.Scales : null);

    public Html Render()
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
        return Html.PageInPieces(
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
