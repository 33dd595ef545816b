namespace Chemotaxis.Report;

/// <summary>
/// Names and converts quantities for a reader: in model units, or in laboratory units if there are scales.
/// </summary>
internal sealed record Labels(Scales? Laboratory = null)
{
    public static readonly Labels Model = new();

    public double Factor(Unit unit) => Laboratory?.Factor(unit) ?? 1;

    /// <summary>In model units, D is a cell's diameter and τ₀ the unit of time.</summary>
    public string UnitName(Unit unit) =>
        (
            Laboratory is null
                ? unit.Name.Replace("length", "D").Replace("time", "τ₀")
                : Scales.Name(unit).Replace("um", "µm")
        )
            .Replace("^2", "²")
            .Replace("^1.5", "³ᐟ²");

    public string Axis(string name, Unit unit) => unit == Unit.None ? name : $"{name} ({UnitName(unit)})";

    public object? Value(Point point, Parameter parameter) =>
        point.Value(parameter) is double number ? number * Factor(parameter.Unit) : point.Value(parameter);

    /// <summary>A point's values of the parameters that were swept.</summary>
    public string Name(SummaryRow row, IEnumerable<Parameter> axes) => Name(row, axes.Select(SummaryColumn.Of));

    public string Name(SummaryRow row, IEnumerable<SummaryColumn> columns) =>
        string.Join(
            ", ",
            columns
                .Where(column =>
                    column.Value(row) is not null || column.Parameter is null || row.Point.Uses(column.Parameter)
                )
                .Select(column =>
                    column.Value(row) switch
                    {
                        null => $"no {column.Name}",
                        double number =>
                            $"{column.Name} = {Readable.Value(number * Factor(column.Unit))}{Suffix(column.Unit)}",
                        var name => Readable.Value(name),
                    }
                )
        );

    private string Suffix(Unit unit) => Laboratory is null || unit == Unit.None ? "" : $" {UnitName(unit)}";

    public string Note(Scales scales) =>
        Laboratory is null
            ? $"Values are in model units: D = {scales.Micrometres} µm is a cell's diameter, "
                + $"and τ₀ = {scales.Minutes} min."
            : "Values are in laboratory units, "
                + $"for cells {scales.Micrometres} µm across and a time unit of {scales.Minutes} min.";
}
