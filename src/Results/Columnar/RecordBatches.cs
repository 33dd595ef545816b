using System.Runtime.CompilerServices;

namespace Chemotaxis.Results;

/// <summary>Turns rows into the columns of Parquet row groups, and back.</summary>
internal static class RecordBatches
{
    private const int RowsPerGroup = 1 << 16;

    /// <summary>
    /// Each record batch is valid until the next is asked for. Without rows there is one empty record batch.
    /// </summary>
    public static IEnumerable<RecordBatch> FromRows(
        Table table,
        IEnumerable<(string PointId, Rows Rows)> blocks,
        CancellationToken cancel = default
    )
    {
        var ids = new string[RowsPerGroup];
        var statuses = new string[RowsPerGroup];
        var columns = table.Columns.Select(_ => new double[RowsPerGroup]).ToArray();
        var names = table.HasNames ? new string[RowsPerGroup] : [];
        var filled = 0;
        var any = false;

        RecordBatch Filled()
        {
            T[] Cut<T>(T[] values) => filled == RowsPerGroup ? values : values[..filled];
            ColumnVector Named(Column column, double[] values)
            {
                if (column.Kind == ColumnKind.Name)
                    return new(column.Name, Unit.None, Cut(names), [], IsWhole: false);
                if (column.Kind != ColumnKind.Status)
                    return new(column.Name, column.Unit, null, Cut(values), column.Kind == ColumnKind.Whole);
                for (var row = 0; row < filled; row++)
                    statuses[row] = Outcomes.Names[(int)values[row]];
                return new(column.Name, Unit.None, Cut(statuses), [], IsWhole: false);
            }
            return new([
                new("point_id", Unit.None, Cut(ids), [], IsWhole: false),
                .. table.Columns.Zip(columns, Named),
            ]);
        }

        foreach (var (pointId, rows) in blocks)
        {
            for (var next = 0; next < rows.Count;)
            {
                cancel.ThrowIfCancellationRequested();
                var count = Math.Min(rows.Count - next, RowsPerGroup - filled);
                Array.Fill(ids, pointId, filled, count);
                Transpose(rows.Values.AsSpan(next * table.Width, count * table.Width), columns, filled);
                if (table.HasNames)
                    Spell(columns[table.IndexOf("name")].AsSpan(filled, count), rows.Names, names.AsSpan(filled));
                next = next + count;
                filled = filled + count;
                if (filled < RowsPerGroup)
                    continue;
                yield return Filled();
                filled = 0;
                any = true;
            }
        }
        if (filled > 0 || !any)
            yield return Filled();
    }

    /// <summary>The rows of a file, in blocks of one point each.</summary>
    public static IEnumerable<(string PointId, Rows Rows)> Read(Table table, string path)
    {
        foreach (var batch in ParquetFile.Read(path))
        {
            var ids = batch["point_id"].Texts ?? [];
            string[] names = table.HasNames ? [.. (batch["name"].Texts ?? []).OfType<string>().Distinct()] : [];
            double[] ValuesOf(Column column)
            {
                if (batch[column.Name].Texts is not { } texts)
                    return batch[column.Name].Numbers;
                return Array.ConvertAll(texts, text =>
                    (double)Array.IndexOf(column.Kind == ColumnKind.Name ? names : Outcomes.Names, text)
                );
            }
            double[][] columns = [.. table.Columns.Select(ValuesOf)];
            for (int first = 0, end = 0; first < ids.Length; first = end)
            {
                while (end < ids.Length && ids[end] == ids[first])
                    end++;
                yield return (ids[first] ?? "", new(table, Interleave(columns, first, end)) { Names = names });
            }
        }
    }

    private static void Spell(ReadOnlySpan<double> indexes, IReadOnlyList<string> names, Span<string> spelt)
    {
        for (var row = 0; row < indexes.Length; row++)
            spelt[row] = names[(int)indexes[row]];
    }

    [MethodImpl(Jit.Hot)]
    private static void Transpose(ReadOnlySpan<double> rows, double[][] columns, int at)
    {
        for (var column = 0; column < columns.Length; column++)
        {
            var target = columns[column].AsSpan(at, rows.Length / columns.Length);
            for (var row = 0; row < target.Length; row++)
                target[row] = rows[row * columns.Length + column];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double[] Interleave(double[][] columns, int first, int end)
    {
        var rows = new double[(end - first) * columns.Length];
        for (var column = 0; column < columns.Length; column++)
            for (var row = first; row < end; row++)
                rows[(row - first) * columns.Length + column] = columns[column][row];
        return rows;
    }
}
