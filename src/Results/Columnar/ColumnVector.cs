namespace Chemotaxis.Results;

/// <summary>One column in memory: text, or else numbers with NaN for null.</summary>
internal sealed record ColumnVector(string Name, Unit Unit, string?[]? Texts, double[] Numbers, bool IsWhole)
{
    public int Length => Texts?.Length ?? Numbers.Length;

    public object? this[int row] => Texts is not null ? Texts[row] : NumberAt(row);

    public double? NumberAt(int row) => double.IsNaN(Numbers[row]) ? null : Numbers[row];

    public static ColumnVector Text(string name, IEnumerable<string?> values) =>
        new(name, Unit.None, [.. values], [], IsWhole: false);

    public static ColumnVector Real(string name, Unit unit, IEnumerable<double?> values) =>
        new(name, unit, null, [.. values.Select(value => value ?? double.NaN)], IsWhole: false);

    public static ColumnVector Whole(string name, IEnumerable<double?> values) =>
        Real(name, Unit.None, values) with
        {
            IsWhole = true,
        };
}
