using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Chemotaxis.Experiments;

/// <summary>Reads a Parquet table of spots, one row group at a time.</summary>
internal static class ParquetTracks
{
    public static async Task<RawSpots> ReadAsync(string path, Stream stream, TrackOptions options)
    {
        await using var reader = await ParquetReader.CreateAsync(stream);
        if (reader.Metadata?.RowGroups.Sum(group => group.NumRows) > RawSpots.MostSpots)
            throw new Origin(path).Refuse($"The file is past the limit of {RawSpots.MostSpots:N0} spots.");
        var fields = reader.Schema.DataFields;
        var columns = new TrackColumns([.. fields.Select(field => field.Name)], options, new(path));
        var table = new TableSpots(path, columns);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var values = new ColumnVector[fields.Length];
            foreach (var column in Enum.GetValues<Role>().Select(role => columns[role]).Where(column => column >= 0))
                values[column] = await ColumnAsync(group, fields[column], new(path));
            for (var row = 0; row < group.RowCount; row++)
                table.Add(new Row(path, values, row));
        }
        return table.Spots;
    }

    private static async Task<ColumnVector> ColumnAsync(ParquetRowGroupReader group, DataField field, Origin origin)
    {
        var count = checked((int)group.RowCount);
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[count];
            await group.ReadAsync(field, texts);
            return ColumnVector.Text(field.Name, texts);
        }
        var numbers = await (
            Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => ReadAsync<double>(group, field, double.CreateTruncating),
                TypeCode.Single => ReadAsync<float>(group, field, double.CreateTruncating),
                TypeCode.Decimal => ReadAsync<decimal>(group, field, double.CreateTruncating),
                TypeCode.Int64 => ReadAsync<long>(group, field, double.CreateTruncating),
                TypeCode.Int32 => ReadAsync<int>(group, field, double.CreateTruncating),
                TypeCode.Int16 => ReadAsync<short>(group, field, double.CreateTruncating),
                TypeCode.SByte => ReadAsync<sbyte>(group, field, double.CreateTruncating),
                TypeCode.UInt64 => ReadAsync<ulong>(group, field, double.CreateTruncating),
                TypeCode.UInt32 => ReadAsync<uint>(group, field, double.CreateTruncating),
                TypeCode.UInt16 => ReadAsync<ushort>(group, field, double.CreateTruncating),
                TypeCode.Byte => ReadAsync<byte>(group, field, double.CreateTruncating),
                TypeCode.Boolean => ReadAsync<bool>(group, field, Convert.ToDouble),
                _ => throw origin.Refuse(
                    $"The column {Origin.Quote(field.Name)} must hold numbers or text, not {field.ClrType.Name}."
                ),
            }
        );
        return new(field.Name, Unit.None, null, numbers, IsWhole: false);
    }

    private static async Task<double[]> ReadAsync<T>(
        ParquetRowGroupReader group,
        DataField field,
        Func<T, double> convert
    )
        where T : struct
    {
        var values = new T[group.RowCount];
        var present = field.MaxDefinitionLevel > 0 ? new int[group.RowCount] : null;
        await group.ReadRawAsync<T>(field, values, present is null ? null : (Memory<int>?)present, null);
        var numbers = new double[group.RowCount];
        for (int row = 0, next = 0; row < numbers.Length; row++)
            numbers[row] =
                present is null || present[row] == field.MaxDefinitionLevel ? convert(values[next++]) : double.NaN;
        return numbers;
    }

    private readonly struct Row(string path, ColumnVector[] columns, int row) : ITableRow
    {
        public ReadOnlySpan<char> Text(int column) =>
            Convert.ToString(columns[column][row], CultureInfo.InvariantCulture);

        public double Number(int column)
        {
            if (columns[column].Texts?[row] is not { } text)
                return columns[column].Texts is null ? columns[column].Numbers[row] : double.NaN;
            return TableSpots.IsEmpty(text)
                ? double.NaN
                : Quantity.NumberOrText(text) as double?
                    ?? throw new Origin(path, row + 1, columns[column].Name).Refuse(
                        $"{Origin.Quote(text)} is not a number."
                    );
        }
    }
}
