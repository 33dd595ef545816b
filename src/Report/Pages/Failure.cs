namespace Chemotaxis.Report;

/// <summary>The trajectories of one point that failed in one way.</summary>
internal sealed record Failure(SummaryRow Row, Outcome Outcome, long Count)
{
    /// <summary>Tracing runs a trajectory twice more. Beyond this in all, it is left to <c>replay</c>.</summary>
    private const double MostSecondsForTraces = 2;

    public int? FirstReplicate { get; init; }

    /// <summary>Under typed equations, the quantity of that replicate which first stopped being a number.</summary>
    public string? Trace { get; init; }

    /// <summary>In the order of the rows.</summary>
    public static IEnumerable<Failure> Among(IEnumerable<SummaryRow> rows, Func<string, Outcome, long> count) =>
        from row in rows
        where row.Failed > 0
        from outcome in Enum.GetValues<Outcome>()
        where outcome != Outcome.Ok && count(row.Point.Id, outcome) > 0
        select new Failure(row, outcome, count(row.Point.Id, outcome));

    /// <summary>The same from a folder's files, which are read only if something failed.</summary>
    public static List<Failure> In(FolderContents contents, IReadOnlyList<SummaryRow> rows)
    {
        var found = rows.Any(row => row.Failed > 0) ? Scan(contents) : [];
        var seconds = 0.0;
        List<Failure> failures = [];
        foreach (var failure in Among(rows, (id, outcome) => found.GetValueOrDefault((id, outcome)).Count))
        {
            var point = failure.Row.Point.Bare;
            var first = found[(point.Id, failure.Outcome)].First;
            seconds += 0.02 + 2 * Cost.Seconds(point, replicates: 1);
            var isTraced = failure.Outcome == Outcome.Diverged && seconds <= MostSecondsForTraces;
            failures.Add(
                failure with
                {
                    FirstReplicate = first,
                    Trace = isTraced ? FailureTrace.Explain(point, contents.Own.Seed, first) : null,
                }
            );
        }
        return failures;
    }

    private static Dictionary<(string, Outcome), (long Count, int First)> Scan(FolderContents contents)
    {
        Dictionary<(string, Outcome), (long Count, int First)> found = [];
        foreach (
            var (id, block) in contents
                .PathsOf(Tables.Trajectories)
                .SelectMany(path => RecordBatches.Read(Tables.Trajectories, path))
        )
        {
            for (var row = 0; row < block.Count; row++)
            {
                if (Trajectory.From(block[row]) is not { Outcome: not Outcome.Ok } failed)
                    continue;
                var before = found.GetValueOrDefault((id, failed.Outcome), (Count: 0, First: int.MaxValue));
                found[(id, failed.Outcome)] = (before.Count + 1, Math.Min(before.First, failed.Replicate));
            }
        }
        return found;
    }
}
