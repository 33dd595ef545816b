using System.IO.Compression;
using Parquet;
using Parquet.Schema;

namespace Chemotaxis.Results;

/// <summary>
/// Record batches to and from Parquet, in plain types that every reader knows. Its callers have threads of their own,
/// so it blocks.
/// </summary>
internal static class ParquetFile
{
    private const string ChecksumKey = "chemotaxis.checksum";

    /// <summary>
    /// Writes one row group for each record batch, and returns the number of rows. There must be a first record batch,
    /// for the schema.
    /// </summary>
    public static long Write(
        Stream stream,
        IEnumerable<RecordBatch> groups,
        Provenance? provenance,
        params (string Key, string Value)[] more
    ) => WriteAsync(stream, groups, provenance, more, checksum: null).GetAwaiter().GetResult();

    /// <summary>Writes a table that is replaced as a whole. No journal knows its hash, so it carries its own.</summary>
    public static void WriteWhole(
        Stream stream,
        IEnumerable<RecordBatch> groups,
        Provenance provenance,
        params (string Key, string Value)[] more
    ) => WriteAsync(stream, groups, provenance, more, new TableChecksum()).GetAwaiter().GetResult();

    public static RecordBatch ReadWhole(string path)
    {
        using var reader = new Reader(path);
        List<RecordBatch> groups = [.. Enumerable.Range(0, reader.Groups).Select(group => reader.Read(group))];
        var checksum = new TableChecksum();
        groups.ForEach(checksum.Append);
        return checksum.Text == reader.Metadata[ChecksumKey]
            ? RecordBatch.Concat(groups)
            : throw new InvalidDataException($"{path} does not match its checksum.");
    }

    /// <param name="wanted">Picks columns by name; all if null.</param>
    public static IEnumerable<RecordBatch> Read(string path, Predicate<string>? wanted = null)
    {
        using var reader = new Reader(path);
        for (var group = 0; group < reader.Groups; group++)
            yield return reader.Read(group, wanted);
    }

    public static Dictionary<string, string> Metadata(string path)
    {
        using var reader = new Reader(path);
        return reader.Metadata;
    }

    private static async Task<long> WriteAsync(
        Stream stream,
        IEnumerable<RecordBatch> groups,
        Provenance? provenance,
        (string Key, string Value)[] more,
        TableChecksum? checksum
    )
    {
        using var batches = groups.GetEnumerator();
        if (!batches.MoveNext())
            throw new ArgumentException("A file needs a first batch.", nameof(groups));
        DataField[] fields = [.. batches.Current.Columns.Select(FieldOf)];
        // Random doubles hardly compress, so the fastest codec is the best.
        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Snappy,
            CompressionLevel = CompressionLevel.Fastest,
        };
        foreach (var column in batches.Current.Columns.Where(RepeatsItsTexts))
            options.ColumnEncodingHints[column.Name] = EncodingHint.Dictionary;
        var metadata = provenance?.Metadata(batches.Current.Columns)
            ?? new() { ["chemotaxis.tool_version"] = Provenance.ThisTool };
        foreach (var (key, value) in more)
            metadata[key] = value;

        await using var writer = await ParquetWriter.CreateAsync(new(fields), stream, options);
        var rows = 0L;
        var buffers = new NullableBuffers();
        do
        {
            using var group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(batches.Current.Columns))
            {
                if (column.Texts is not null)
                    await group.WriteAsync(field, column.Texts!);
                else if (column.IsWhole)
                    await group.WriteAllPartsAsync(
                        field,
                        buffers.Wholes(column.Numbers),
                        buffers.Present,
                        null,
                        default
                    );
                else
                    await group.WriteAllPartsAsync(
                        field,
                        buffers.Reals(column.Numbers),
                        buffers.Present,
                        null,
                        default
                    );
            }
            rows += batches.Current.Length;
            checksum?.Append(batches.Current);
        } while (batches.MoveNext());
        if (checksum is not null)
            metadata[ChecksumKey] = checksum.Text;
        writer.CustomMetadata = metadata;
        return rows;
    }

    /// <summary>Judged by its first rows. Trying a dictionary on a column of ids costs more than writing it.</summary>
    private static bool RepeatsItsTexts(ColumnVector column)
    {
        const int rows = 1000;
        return column.Texts?.Take(rows).Distinct().Count() < rows;
    }

    private static DataField FieldOf(ColumnVector column)
    {
        var numberType = column.IsWhole ? typeof(int) : typeof(double);
        return new(column.Name, column.Texts is null ? numberType : typeof(string), isNullable: true);
    }

    private sealed class Reader : IDisposable
    {
        private readonly FileStream file;
        private readonly ParquetReader reader;

        public Reader(string path)
        {
            file = Disk.OpenRead(path);
            try
            {
                reader = ParquetReader.CreateAsync(file).GetAwaiter().GetResult();
            }
            // A damaged length in the footer asks for gigabytes, which must not pass for a shortage of memory.
            catch (OutOfMemoryException fault) when (file.Length < 1 << 24)
            {
                file.Dispose();
                throw new InvalidDataException($"{path} has an impossible footer.", fault);
            }
            catch
            {
                file.Dispose();
                throw;
            }
        }

        public int Groups => reader.RowGroupCount;
        public Dictionary<string, string> Metadata => reader.CustomMetadata;

        public RecordBatch Read(int index, Predicate<string>? wanted = null) =>
            ReadAsync(index, wanted ?? (_ => true)).GetAwaiter().GetResult();

        public void Dispose() => file.Dispose();

        private async Task<RecordBatch> ReadAsync(int index, Predicate<string> wanted)
        {
            using var group = reader.OpenRowGroupReader(index);
            var count = checked((int)group.RowCount);
            List<ColumnVector> columns = [];
            foreach (var field in reader.Schema.DataFields.Where(field => wanted(field.Name)))
            {
                if (field.ClrType == typeof(double) || field.ClrType == typeof(int))
                {
                    var numbers =
                        field.ClrType == typeof(int)
                            ? await NumbersAsync<int>(group, field, count)
                            : await NumbersAsync<double>(group, field, count);
                    columns.Add(new(field.Name, Unit.None, null, numbers, field.ClrType == typeof(int)));
                    continue;
                }
                var texts = new string?[count];
                await group.ReadAsync(field, texts);
                columns.Add(new(field.Name, Unit.None, texts, [], IsWhole: false));
            }
            return new(columns);
        }

        private static async Task<double[]> NumbersAsync<T>(ParquetRowGroupReader group, DataField field, int count)
            where T : struct, System.Numerics.INumber<T>
        {
            var values = new T[count];
            var present = new int[count];
            var numbers = new double[count];
            await group.ReadRawAsync<T>(field, values, present, null);
            for (int row = 0, next = 0; row < count; row++)
                numbers[row] = present[row] == 1 ? double.CreateTruncating(values[next++]) : double.NaN;
            return numbers;
        }
    }
}
