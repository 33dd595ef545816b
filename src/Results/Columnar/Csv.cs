using System.Buffers;
using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Chemotaxis.Results;

/// <summary>
/// Writes record batches as CSV, with numbers that read back to the same bits. Converted ones keep 15 digits.
/// </summary>
internal static class Csv
{
    /// <summary>
    /// Semicolons and tabs separate columns for some spreadsheets, and a formula could begin after one.
    /// </summary>
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    /// <param name="laboratory">
    /// Scales by which to convert to laboratory units, which the headings then name; null for model units.
    /// </param>
    public static void Write(Stream stream, IEnumerable<RecordBatch> batches, Scales? laboratory = null)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        using var csv = new CsvWriter(
            text,
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                NewLine = "\n",
                ShouldQuote = field =>
                    field.Field.AsSpan().ContainsAny(NeedQuotes) || field.Field?.Trim() != field.Field,
            }
        );
        foreach (var (index, batch) in batches.Index())
        {
            if (index == 0)
            {
                foreach (var column in batch.Columns)
                    csv.WriteField(
                        laboratory is null || column.Unit == Unit.None
                            ? column.Name
                            : $"{column.Name} ({Scales.Name(column.Unit)})"
                    );
                csv.NextRecord();
            }
            double[] factors = [.. batch.Columns.Select(column => laboratory?.Factor(column.Unit) ?? 1)];
            for (var row = 0; row < batch.Length; row++)
            {
                for (var column = 0; column < factors.Length; column++)
                    csv.WriteField(Cell(batch.Columns[column][row], factors[column]));
                csv.NextRecord();
            }
        }
    }

    private static string Cell(object? value, double factor) =>
        value switch
        {
            double number => (factor == 1 ? number : Scales.Tidy(number * factor)).ToString(
                CultureInfo.InvariantCulture
            ),
            // The apostrophe keeps a spreadsheet from running the text as a formula.
            string text => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text,
            _ => "",
        };
}
