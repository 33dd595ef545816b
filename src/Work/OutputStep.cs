namespace Chemotaxis.Work;

/// <summary>
/// Going from one output to a wider one: the rows that stored trajectories lack, and how to get them.
/// </summary>
internal sealed record OutputStep(Recording Before, Recording After)
{
    private static readonly Table InTime = Tables.Analyses.OfType<ObservablesInTime>().Single().Table;

    /// <summary>The least that a simulation must record to give those rows.</summary>
    public Recording ToRecord
    {
        get
        {
            List<Observable> observables = [.. After.Observables.Except(Before.Observables)];
            List<string> analyses = [.. After.Analyses.Except(Before.Analyses)];
            if (analyses.Contains(InTime.Name))
                observables = [.. After.Observables];
            else if (observables.Count > 0 && After.Includes(InTime))
                analyses.Add(InTime.Name);
            return new(
                After.Tracks > Before.Tracks ? After.Tracks : 0,
                After.Cells > Before.Cells ? After.Cells : 0,
                [.. analyses.Order(StringComparer.Ordinal)],
                observables
            );
        }
    }

    /// <summary>
    /// Whether the rows of two outputs, put together, are those of their union. They are not if one has
    /// <c>observables_in_time</c>, and only the other has some observable.
    /// </summary>
    public static bool AddUp(Recording a, Recording b)
    {
        Recording[] inTime = [.. new[] { a, b }.Where(output => output.Includes(InTime))];
        return inTime is not [var only] || only.Observables.Count == a.Union(b).Observables.Count;
    }

    /// <summary>The replicates of a point that lack some rows.</summary>
    public ReplicateSet Lacking(Point point) =>
        new(
            Tables.Recorders.Select(recorder => new Replicates(
                HasNewNames(recorder.Table) ? 0 : recorder.Replicates(point, Before),
                recorder.Replicates(point, After)
            ))
        );

    /// <summary>Of rows that were computed again, those that were not stored before.</summary>
    public Rows NewAmong(Rows rows, Point point)
    {
        if (Tables.Recorders.FirstOrDefault(each => each.Table == rows.Table) is not { } recorder)
            return rows with { Values = [] };
        var stored = recorder.Replicates(point, Before);
        if (!HasNewNames(rows.Table))
            return rows.Of(new(stored, Recording.All));

        var name = rows.Table.IndexOf("name");
        bool[] isNew = [.. rows.Names.Select(each => Before.Observables.All(known => known.Name != each))];
        return rows.Where(row => row[0] >= stored || isNew[(int)row[name]]);
    }

    private bool HasNewNames(Table table) =>
        (table == Tables.Observables.Table || table == InTime) && After.Observables.Count > Before.Observables.Count;
}
