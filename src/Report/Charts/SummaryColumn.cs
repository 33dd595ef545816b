namespace Chemotaxis.Report;

/// <summary>A column of the summary, as plots use it.</summary>
/// <param name="Value">A double, some other value to show as text, or null.</param>
internal sealed record SummaryColumn(string Name, string Meaning, Unit Unit, Func<SummaryRow, object?> Value)
{
    public static readonly SummaryColumn Label = new("label", "Label", Unit.None, row => row.Label);

    /// <summary>The summary lacks the covariance of dx and dy, so the error is the largest that theirs allow.</summary>
    public static readonly SummaryColumn Progress = Of("progress", "Progress toward the source", Unit.Length, row =>
    {
        if ((row[Statistic.Dx], row[Statistic.Dy]) is not ({ } dx, { } dy))
            return null;
        var uphill = SignalMap.Uphill(row.Point.Bare);
        return new(
            dx.Value * uphill.X + dy.Value * uphill.Y,
            dx.Error * Math.Abs(uphill.X) + dy.Error * Math.Abs(uphill.Y)
        );
    });

    /// <summary>Null for a column that has no error.</summary>
    public Func<SummaryRow, double?>? Error { get; init; }

    public Func<SummaryRow, double?> Theory { get; init; } = _ => null;

    /// <summary>Null for a result.</summary>
    public Parameter? Parameter { get; init; }

    public bool IsNumber => Parameter?.IsNumber ?? Name is not ("label" or "point_id");

    public static SummaryColumn Of(Parameter parameter) =>
        new(parameter.Name, parameter.Meaning, parameter.Unit, row => row.Point.Value(parameter))
        {
            Parameter = parameter,
        };

    public static SummaryColumn Of(Statistic statistic) =>
        Of(statistic.Name, statistic.Meaning, statistic.Unit, row => row[statistic]) with
        {
            Theory = row => row.Theory(statistic),
        };

    /// <summary>The means, each of which has an error.</summary>
    public static List<SummaryColumn> Results(IReadOnlyList<SummaryRow> rows)
    {
        List<SummaryColumn> results = [.. rows[0].Statistics.Select(Of)];
        var isTaken =
            results.Exists(each => each.Name == Progress.Name)
            || rows[0].Point.Declared.Find(Progress.Name) is not null;
        return isTaken ? results : [.. results, Progress];
    }

    public static List<SummaryColumn> All(IReadOnlyList<SummaryRow> rows)
    {
        var results = Results(rows);
        static object? Flag(bool? truth) => truth is { } known ? Convert.ToDouble(known) : null;
        return
        [
            new("point_id", "Point", Unit.None, row => row.Point.Id),
            Label,
            .. ParameterSet.Of(rows.Select(row => row.Point)).All.Select(Of),
            new("current", "Of the campaign as last run", Unit.None, row => Flag(row.IsCurrent)),
            new("replicates", "Trajectories", Unit.None, row => (double)row.Replicates),
            new("failed", "Failed trajectories", Unit.None, row => (double)row.Failed),
            .. results,
            .. results.Select(each => each.ErrorColumn()),
            new("theory_vx", "Velocity in the theory of rigid clusters", Unit.Velocity, row => row.TheoryVx),
            new("theory_ci", "Chemotactic index in the theory of rigid clusters", Unit.None, row => row.TheoryCi),
            new("target_met", "Precision target met", Unit.None, row => Flag(row.TargetMet)),
        ];
    }

    public SummaryColumn ErrorColumn() =>
        new(Name + "_se", $"Standard error of {Name}", Unit, row => Error?.Invoke(row));

    public double? NumberIn(SummaryRow row) => Value(row) as double?;

    public Estimate? EstimateIn(SummaryRow row) => NumberIn(row) is { } value ? new(value, Error?.Invoke(row)) : null;

    public ColumnVector VectorOf(IEnumerable<SummaryRow> rows) =>
        IsNumber
            ? ColumnVector.Real(Name, Unit, rows.Select(NumberIn))
            : ColumnVector.Text(Name, rows.Select(row => Value(row)?.ToString()));

    private static SummaryColumn Of(string name, string meaning, Unit unit, Func<SummaryRow, Estimate?> estimate) =>
        new(name, meaning, unit, row => estimate(row)?.Value) { Error = row => estimate(row)?.Error };
}
