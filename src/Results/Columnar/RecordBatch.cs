namespace Chemotaxis.Results;

/// <summary>Columns of equal length: a small table, or one row group of a large one.</summary>
internal sealed record RecordBatch(IReadOnlyList<ColumnVector> Columns)
{
    public int Length => Columns[0].Length;

    public ColumnVector this[string name] =>
        Find(name) ?? throw new InvalidDataException($"The column {name} is missing.");

    public ColumnVector? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);

    /// <summary>Row groups with the same columns, as one.</summary>
    public static RecordBatch Concat(IReadOnlyList<RecordBatch> groups)
    {
        ColumnVector Joined(ColumnVector first, int index) =>
            first with
            {
                Texts = first.Texts is null ? null : [.. groups.SelectMany(group => group.Columns[index].Texts ?? [])],
                Numbers = [.. groups.SelectMany(group => group.Columns[index].Numbers)],
            };
        return groups is [var only] ? only : new([.. groups[0].Columns.Select(Joined)]);
    }
}
