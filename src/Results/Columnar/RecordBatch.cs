namespace Chemotaxis.Results;

/// <summary>Columns of equal length: a small table, or one row group of a large one.</summary>
internal sealed record RecordBatch(IReadOnlyList<ColumnVector> Columns)
{
    public int Length => Columns[0].Length;

    public ColumnVector this[string name] =>
        Find(name) ?? throw new InvalidDataException($"The column {name} is missing.");

    public ColumnVector? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);
}
