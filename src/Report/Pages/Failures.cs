namespace Chemotaxis.Report;

/// <summary>The failed trajectories of a campaign, by point and cause.</summary>
internal static class Failures
{
    private const int MostRows = 100;

    /// <param name="example">A replicate to look at, if one is known.</param>
    public static Html Section(
        IReadOnlyList<SummaryRow> rows,
        Func<string, Outcome, long> count,
        Labels labels,
        Func<string, Outcome, int?>? example = null
    )
    {
        var axes = Variation.Axes([.. rows.Select(row => row.Point)]);
        var failures = (
            from row in rows
            where row.Failed > 0
            from outcome in Enum.GetValues<Outcome>()
            where outcome != Outcome.Ok && count(row.Point.Id, outcome) > 0
            select new[]
            {
                row.Point.Id,
                row.Label ?? labels.Name(row, axes),
                $"{count(row.Point.Id, outcome):N0} of {row.Replicates:N0}",
                Outcomes.Names[(int)outcome],
                Outcomes.Explain(outcome)
                    + (
                        example?.Invoke(row.Point.Id, outcome) is { } replicate
                            ? $" (first in replicate {replicate})"
                            : ""
                    ),
            }
        )
            .Take(MostRows)
            .ToList();
        if (failures.Count == 0)
            return $"<h2>Failures</h2><p>No trajectory failed.</p>";
        var table = Html.Table(["point_id", "point", "failed", "status", "cause"], failures, "failures");
        return $"<h2>Failures</h2><p>The means leave these trajectories out.</p>{table}";
    }

    /// <summary>The same from a folder's files, which are read only if something failed.</summary>
    public static Html Section(FolderContents contents, IReadOnlyList<SummaryRow> rows, Labels labels)
    {
        var found = new Dictionary<(string, Outcome), (long Count, int First)>();
        var files = rows.Any(row => row.Failed > 0) ? contents.PathsOf(Tables.Trajectories) : [];
        foreach (var (id, block) in files.SelectMany(path => RecordBatches.Read(Tables.Trajectories, path)))
        {
            for (var row = 0; row < block.Count; row++)
            {
                if (Trajectory.From(block[row]) is not { Outcome: not Outcome.Ok } failed)
                    continue;
                var before = found.GetValueOrDefault((id, failed.Outcome), (Count: 0, First: int.MaxValue));
                found[(id, failed.Outcome)] = (before.Count + 1, Math.Min(before.First, failed.Replicate));
            }
        }
        return Section(
            rows,
            (id, outcome) => found.GetValueOrDefault((id, outcome)).Count,
            labels,
            (id, outcome) => found[(id, outcome)].First
        );
    }
}
