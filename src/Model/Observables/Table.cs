namespace Chemotaxis.Model;

internal enum ColumnKind
{
    Real,
    Whole,

    /// <summary>An <see cref="Outcome"/>, stored by name.</summary>
    Status,

    /// <summary>An index into the names that go with its rows, stored as that name.</summary>
    Name,
}

internal sealed record Column(string Name, string Meaning, Unit Unit, ColumnKind Kind = ColumnKind.Real)
{
    public static readonly Column Time = new("t", "Time", Unit.Time);

    public static Column Named(string meaning) => new("name", meaning, Unit.None, ColumnKind.Name);

    public static Column Count(string name, string meaning) => new(name, meaning, Unit.None, ColumnKind.Whole);
}

/// <summary>
/// A table with rows for each trajectory. Its first column is the replicate; files put <c>point_id</c> before it.
/// </summary>
internal sealed class Table(string name, string rowPer, params Column[] columns)
{
    public string Name => name;
    public string RowPer => rowPer;
    public IReadOnlyList<Column> Columns { get; } =
    [Column.Count("replicate", "The trajectory's number within its point, from 0"), .. columns];
    public int Width => columns.Length + 1;

    /// <summary>Whether its rows are written as time passes. Their second column is then that time.</summary>
    public bool IsTimeSeries { get; } = columns[0] == Column.Time;

    public bool HasNames { get; } = columns.Any(column => column.Kind == ColumnKind.Name);

    public int IndexOf(string column) =>
        Array.FindIndex(columns, each => each.Name == column) is >= 0 and var index
            ? index + 1
            : throw new ArgumentException($"{name} has no {column}.");

    public override string ToString() => name;
}
