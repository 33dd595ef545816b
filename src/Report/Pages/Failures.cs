namespace Chemotaxis.Report;

/// <summary>The part of a page that lists failed trajectories, by point and cause.</summary>
internal static class Failures
{
    private const int MostRows = 100;

    public static Html Section(IEnumerable<Failure> failures, IReadOnlyList<SummaryRow> rows, Labels labels)
    {
        var axes = rows.Any(row => row.Failed > 0) ? Variation.Axes([.. rows.Select(row => row.Point)]) : [];
        List<string[]> cells =
        [
            .. failures
                .Take(MostRows)
                .Select(failure =>
                    new[]
                    {
                        failure.Row.Point.Id,
                        failure.Row.Label ?? labels.Name(failure.Row, axes),
                        $"{failure.Count:N0} of {failure.Row.Replicates:N0}",
                        Outcomes.Names[(int)failure.Outcome],
                        Cause(failure),
                    }
                ),
        ];
        if (cells.Count == 0)
            return $"<h2>Failures</h2><p>No trajectory failed.</p>";
        var table = Html.Table(["point_id", "point", "failed", "status", "cause"], cells, "failures");
        return $"<h2>Failures</h2><p>The means leave these trajectories out.</p>{table}";
    }

    private static string Cause(Failure failure)
    {
        var cause = failure.Trace ?? Outcomes.Explain(failure.Outcome, failure.Row.Point.Bare.IsMixed);
        return failure.FirstReplicate is { } replicate ? $"{cause} (first in replicate {replicate})" : cause;
    }
}
