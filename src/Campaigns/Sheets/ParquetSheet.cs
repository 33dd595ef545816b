using System.Globalization;
using Parquet;
using Parquet.Serialization;

namespace Chemotaxis.Campaigns;

/// <summary>Reads a Parquet file as a sheet, so that a pipeline can propose the next points.</summary>
internal static class ParquetSheet
{
    public static IEnumerable<Section> Read(InputFile file, SheetColumns columns)
    {
        var number = 0;
        foreach (var row in Guarded(file, ReadAsync))
        {
            var section = new Section(new(file.Path, ++number));
            foreach (var (name, value) in row)
            {
                // pandas stores a missing number as NaN.
                if (
                    value is null or "" or double.NaN or float.NaN
                    || columns.Read(name, new(file.Path)) is not { Key: var key } heading
                )
                    continue;
                var origin = new Origin(file.Path, number, key);
                section.Add(
                    heading.EntryOf(
                        value switch
                        {
                            string or double or bool => value,
                            ReadOnlyMemory<char> text => text.ToString(),
                            // Through its shortest text, so that a float's 0.1 is 0.1.
                            float or decimal or sbyte or byte or short or ushort or int or uint or long or ulong =>
                                double.Parse(Parameter.Show(value), CultureInfo.InvariantCulture),
                            _ => throw origin.Refuse($"{key} must be a number or text, not {value.GetType().Name}."),
                        },
                        origin
                    )
                );
            }
            yield return section;
        }
    }

    public static string[] ColumnNames(InputFile file) => Guarded(file, async _ =>
        {
            await using var reader = await ParquetReader.CreateAsync(new MemoryStream(file.Content));
            return Array.ConvertAll(reader.Schema.DataFields, field => field.Name);
        });

    private static T Guarded<T>(InputFile file, Func<InputFile, Task<T>> read)
    {
        try
        {
            return read(file).GetAwaiter().GetResult();
        }
        // The reader has no one exception for a damaged file.
        catch (Exception fault) when (fault is not BadInputException)
        {
            throw new Origin(file.Path).Refuse(
                $"This Parquet file cannot be read: {fault.Message.ReplaceLineEndings(" ")}"
            );
        }
    }

    private static async Task<IList<Dictionary<string, object>>> ReadAsync(InputFile file)
    {
        await using (var reader = await ParquetReader.CreateAsync(new MemoryStream(file.Content)))
        {
            if (
                reader.Metadata?.RowGroups.Sum(group => group.NumRows) > Limits.Points
                || reader.Schema.DataFields.Length > Limits.SheetColumns
            )
                throw new Origin(file.Path).Refuse(
                    $"The file is past the limit of {Limits.Points:N0} rows or {Limits.SheetColumns} columns."
                );
        }
        return (await ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(file.Content))).Data;
    }
}
