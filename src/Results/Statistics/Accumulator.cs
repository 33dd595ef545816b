namespace Chemotaxis.Results;

/// <summary>
/// What is known of some trajectories of one point, from which its summary follows whatever their order.
/// </summary>
internal abstract class Accumulator
{
    public static Accumulator Empty => ExactSums.None;

    /// <summary>The tables whose rows it counts.</summary>
    public static IReadOnlyList<Table> Sources { get; } = [Tables.Trajectories, Tables.Observables.Table];

    public abstract long Count { get; }
    public long Sound => this[Outcome.Ok];
    public long Failed => Count - Sound;

    public abstract ExactSums Sums { get; }

    public abstract long this[Outcome outcome] { get; }

    /// <summary>Over the trajectories that have a value; null without any.</summary>
    public abstract Estimate? this[Statistic statistic] { get; }

    /// <summary>One for each statistic.</summary>
    public virtual IReadOnlyList<Estimate?> Estimates(IReadOnlyList<Statistic> statistics) =>
        [.. statistics.Select(statistic => this[statistic])];

    public static Accumulator operator +(Accumulator a, Accumulator b) =>
        a == Empty ? b : ExactSums.Add(a.Sums, b.Sums);

    public static Accumulator Of(Rows rows) =>
        rows.Table == Tables.Trajectories && rows.Count == 1 ? new OneTrajectory(rows.Values) : ExactSums.Over(rows);

    /// <summary>
    /// A design may have a million points of one trajectory. Its row is a tenth the size of its exact sums.
    /// </summary>
    private sealed class OneTrajectory(double[] row) : Accumulator
    {
        private static readonly int StatusAt = Tables.Trajectories.IndexOf("status");

        private static readonly Dictionary<Statistic, int> ColumnOf = Statistic
            .BuiltIn.Except([Statistic.Ci])
            .ToDictionary(
                statistic => statistic,
                statistic => Tables.Trajectories.IndexOf(statistic.Name),
                (IEqualityComparer<Statistic>)ReferenceEqualityComparer.Instance
            );

        public override long Count => 1;

        public override ExactSums Sums => ExactSums.Over(new(Tables.Trajectories, row));

        public override long this[Outcome outcome] => (Outcome)row[StatusAt] == outcome ? 1 : 0;

        // An exact sum has no minus zero, so none is given here.
        public override Estimate? this[Statistic statistic] =>
            ReferenceEquals(statistic, Statistic.Ci)
                ? Known((Value(Statistic.Vx) + 0.0) / Value(Statistic.Speed))
                : Known(Value(statistic) + 0.0);

        public override IReadOnlyList<Estimate?> Estimates(IReadOnlyList<Statistic> statistics) =>
            new ReadOff(this, statistics);

        private static Estimate? Known(double value) => double.IsFinite(value) ? new(value, null) : null;

        private double Value(Statistic statistic) =>
            ColumnOf.TryGetValue(statistic, out var column) ? row[column] : double.NaN;
    }

    /// <summary>Estimates that are read off when they are asked for, and so take no room.</summary>
    private sealed class ReadOff(Accumulator source, IReadOnlyList<Statistic> statistics) : IReadOnlyList<Estimate?>
    {
        public int Count => statistics.Count;

        public Estimate? this[int index] => source[statistics[index]];

        public IEnumerator<Estimate?> GetEnumerator() =>
            statistics.Select(statistic => source[statistic]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
