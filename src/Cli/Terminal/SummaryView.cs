using Chemotaxis.Report;

namespace Chemotaxis.Cli;

/// <summary>What a finished run prints.</summary>
internal static class SummaryView
{
    private const int MostRows = 60,
        MostEssentials = 3,
        MostObservables = 4;

    /// <summary>On a narrow terminal, the columns of the highest rank are left out first.</summary>
    private enum Rank
    {
        Essential,
        Result,
        Parameter,
        Theory,
        Count,
        Extra,
    }

    public static void Print(IReadOnlyList<SummaryRow> all, Headlines headlines)
    {
        List<SummaryRow> rows = [.. all.Take(MostRows)];
        List<Column> columns = [.. Names(all, rows), .. Results(all, rows, headlines)];
        var shown = Screen.Table(
            columns.ConvertAll(column => new TextColumn(column.Heading, column.Cells, (int)column.Rank))
        );
        if (all.Count > MostRows)
            Console.WriteLine($"... and {all.Count - MostRows:N0} more points, in summary.parquet");

        var meanings = columns
            .Where(column => shown.Contains(column.Heading))
            .Select(column => column.Meaning)
            .OfType<string>()
            .Distinct();
        var hidden = columns.Select(column => column.Heading).Except(shown).ToList();
        Screen.Paragraph(
            string.Join("; ", meanings.Append("errors are standard errors."))
                + (hidden.Count > 0 ? $" No room for {string.Join(", ", hidden)}: see the report." : "")
        );
    }

    /// <summary>Says what fell short, and what the table does not show.</summary>
    public static void Warn(ShownRows shown, Headlines headlines, Accumulators accumulators)
    {
        foreach (var outcome in Enum.GetValues<Outcome>().Where(outcome => outcome != Outcome.Ok))
        {
            var count = shown.Rows.Where(row => row.Failed > 0).Sum(row => accumulators[row.Point.Id][outcome]);
            if (count == 0)
                continue;
            var isMixed = shown.Rows.Any(row => row.Failed > 0 && row.Point.IsMixed);
            Screen.Log(
                $"{Readable.Trajectories(count)} failed with status {Outcomes.Names[(int)outcome]}: "
                    + $"{Outcomes.Explain(outcome, isMixed)}. The means leave them out."
            );
        }
        if (shown.Rows.Count(row => row.TargetMet == false) is > 0 and var missed)
            Screen.Log(
                $"{Readable.Count(missed, "point")} missed the precision target. "
                    + "Those that reached max_replicates go on if you raise it."
            );
        if (headlines.Breakup() is { } breakup)
            Screen.Log(breakup);
        if (shown.Hidden > 0)
            Screen.Log(shown.Remark("For `report` and `plot`, --all"));
    }

    private static IEnumerable<Column> Names(IReadOnlyList<SummaryRow> all, List<SummaryRow> rows)
    {
        List<Point> points = [.. all.Select(row => row.Point)];
        if (all.Any(row => row.Label is not null))
            yield return new("label", rows.ConvertAll(row => row.Label ?? ""), Rank.Essential);
        // A parameter is essential if it tells rows apart that the label and the essential ones before it do not.
        var keys = rows.ConvertAll(row => row.Label ?? "");
        var essentials = 0;
        foreach (var axis in Variation.Chosen(points).DefaultIfEmpty(Parameters.Cells))
        {
            var cells = rows.ConvertAll(row => Readable.Value(row.Point.Value(axis)));
            List<string> longerKeys = [.. keys.Zip(cells, (key, cell) => $"{key}\n{cell}")];
            var isEssential = essentials < MostEssentials && longerKeys.Distinct().Count() > keys.Distinct().Count();
            if (isEssential)
            {
                keys = longerKeys;
                essentials++;
            }
            var brief = rows.ConvertAll(row =>
                row.Point.Value(axis) is double number && !double.IsInteger(number)
                    ? Readable.Number(number)
                    : Readable.Value(row.Point.Value(axis))
            );
            yield return new(
                axis.Name,
                brief.Distinct().Count() == cells.Distinct().Count() ? brief : cells,
                isEssential ? Rank.Essential : Rank.Parameter
            );
        }
        yield return new("n", rows.ConvertAll(row => $"{row.Replicates}"), Rank.Count, "n: trajectories");
        if (all.Any(row => row.Failed > 0))
            yield return new("failed", rows.ConvertAll(row => $"{row.Failed}"), Rank.Result);
    }

    private static IEnumerable<Column> Results(
        IReadOnlyList<SummaryRow> all,
        List<SummaryRow> rows,
        Headlines headlines
    )
    {
        Column Of(SummaryColumn column, Rank rank, string? meaning = null) =>
            new(
                column.Name,
                rows.ConvertAll(row => Brief(column.EstimateIn(row))),
                rank,
                meaning is null ? null : $"{column.Name}: {meaning}"
            );
        Column Theory(string name, Func<SummaryRow, double?> value) =>
            new(name, rows.ConvertAll(row => Readable.Number(value(row))), Rank.Theory, "theory: for rigid clusters");

        var leading = headlines.Columns().ConvertAll(column => column.Name);
        Rank RankOf(Statistic statistic) => leading.Contains(statistic.Name) ? Rank.Essential : Rank.Extra;
        var hasTheory = !headlines.IsOffAxis && rows.Exists(row => row.TheoryVx is not null);

        if (headlines.IsOffAxis)
            yield return Of(SummaryColumn.Progress, Rank.Essential, "diameters moved toward the source");
        yield return Of(SummaryColumn.Of(Statistic.Vx), RankOf(Statistic.Vx), "velocity along x");
        yield return Of(
            SummaryColumn.Of(Statistic.VxDrift),
            RankOf(Statistic.VxDrift),
            "velocity along x, with less noise"
        );
        if (hasTheory)
            yield return Theory("theory_vx", row => row.TheoryVx);
        yield return Of(SummaryColumn.Of(Statistic.Ci), RankOf(Statistic.Ci), "chemotactic index along x");
        if (hasTheory)
            yield return Theory("theory_ci", row => row.TheoryCi);
        if (headlines.BrokenUp.Count > 0)
            yield return new(
                "fragments",
                rows.ConvertAll(row => $"{row[Statistic.Fragments]?.Value:0.##}"),
                Rank.Result,
                "fragments: pieces at the end"
            );
        foreach (var observable in SummaryRow.ObservablesOf(all).Take(MostObservables))
            yield return Of(SummaryColumn.Of(observable), Rank.Result);
        if (all.Any(row => row.TargetMet is not null))
            yield return new("target", rows.ConvertAll(row => Readable.Target(row.TargetMet)), Rank.Result);
    }

    /// <summary>An error that is too small for the four digits shown is left out.</summary>
    private static string Brief(Estimate? estimate) =>
        estimate switch
        {
            // What is left of a sum that cancels by symmetry.
            { Value: > -1e-13 and < 1e-13, Error: < 1e-13 } => "0",
            var (value, error) when error < 1e-4 * Math.Abs(value) => Readable.Number(value),
            _ => Readable.Estimate(estimate),
        };

    private sealed record Column(string Heading, List<string> Cells, Rank Rank, string? Meaning = null);
}
