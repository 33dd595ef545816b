using Chemotaxis.Coordinator;

namespace Chemotaxis.Cli;

/// <summary>What a finished run prints.</summary>
internal static class SummaryView
{
    private const int MostRows = 60,
        MostObservables = 4;

    public static void Print(IReadOnlyList<SummaryRow> rows)
    {
        List<Parameter> axes = Variation.Chosen([.. rows.Select(row => row.Point)]) is { Count: > 0 } chosen
            ? chosen
            : [Parameters.Cells];
        List<(string Heading, Func<SummaryRow, string> Cell)> columns =
        [
            .. axes.Select(axis =>
                (axis.Name, (Func<SummaryRow, string>)(row => Readable.Value(row.Point.Value(axis))))
            ),
        ];
        if (rows.Any(row => row.Label is not null))
            columns.Insert(0, ("label", row => row.Label ?? ""));
        columns.Add(("n", row => $"{row.Replicates}"));
        if (rows.Any(row => row.Failed > 0))
            columns.Add(("failed", row => $"{row.Failed}"));
        var hasTheory = rows.Any(row => row.Point.Model.Typed is null);
        columns.Add(("vx", row => Readable.Estimate(row[Statistic.Vx])));
        columns.Add(("vx_drift", row => Brief(row[Statistic.VxDrift])));
        if (hasTheory)
            columns.Add(("theory", row => Readable.Number(row.TheoryVx)));
        columns.Add(("ci", row => Readable.Estimate(row[Statistic.Ci])));
        if (hasTheory)
            columns.Add(("theory", row => Readable.Number(row.TheoryCi)));
        foreach (var observable in SummaryRow.ObservablesOf(rows).Take(MostObservables))
            columns.Add((observable.Name, row => Brief(row[observable])));
        if (rows.Any(row => row.TargetMet is not null))
            columns.Add(("target", row => Readable.Target(row.TargetMet)));
        Screen.Table(
            columns.Select(column => column.Heading),
            rows.Take(MostRows).Select(row => columns.Select(column => column.Cell(row)))
        );
        if (rows.Count > MostRows)
            Console.WriteLine($"... and {rows.Count - MostRows:N0} more points, in summary.parquet");
    }

    /// <summary>An error that cannot touch the four digits shown is left out.</summary>
    private static string Brief(Estimate? estimate) =>
        estimate is var (value, error) && error < 5e-5 * Math.Abs(value)
            ? Readable.Number(value)
            : Readable.Estimate(estimate);

    /// <summary>Says what fell short, among the campaign's own points.</summary>
    public static void Warn(RunResult result)
    {
        List<SummaryRow> own = [.. result.Summary.Take(result.Status.Points)];
        foreach (var outcome in Enum.GetValues<Outcome>().Where(outcome => outcome != Outcome.Ok))
        {
            var count = own.Sum(row => result.Accumulators[row.Point.Id][outcome]);
            if (count == 0)
                continue;
            Screen.Log(
                $"{Readable.Trajectories(count)} failed with status {Outcomes.Names[(int)outcome]}: "
                    + $"{Outcomes.Explain(outcome)}. "
                    + "The means leave them out."
            );
        }
        if (own.Count(row => row.TargetMet == false) is > 0 and var missed)
            Screen.Log(
                $"{Readable.Count(missed, "point")} missed the precision target. "
                    + "Those that reached max_replicates go on if you raise it."
            );
    }
}
