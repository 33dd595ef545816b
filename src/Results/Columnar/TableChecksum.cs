using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace Chemotaxis.Results;

/// <summary>A hash of a table's names and values, row group by row group and column by column.</summary>
internal sealed class TableChecksum
{
    private readonly XxHash3 hash = new();
    private readonly double[] piece = new double[1024];

    public string Text => $"{hash.GetCurrentHashAsUInt64():x16}";

    public void Append(RecordBatch group)
    {
        foreach (var column in group.Columns)
        {
            AppendTexts((column.Texts ?? []).Prepend(column.Name));
            AppendNumbers(column.Numbers);
        }
    }

    private void AppendTexts(IEnumerable<string?> texts)
    {
        // Most columns repeat one text, which then need not be encoded again.
        (string? Text, byte[] Bytes) last = (null, [(byte)'\n']);
        foreach (var text in texts)
        {
            if (text != last.Text)
                last = (text, Encoding.UTF8.GetBytes(text + "\n"));
            hash.Append(last.Bytes);
        }
    }

    private void AppendNumbers(double[] numbers)
    {
        for (var first = 0; first < numbers.Length; first += piece.Length)
        {
            var count = Math.Min(piece.Length, numbers.Length - first);
            // Whatever is stored as null counts alike.
            for (var k = 0; k < count; k++)
                piece[k] = double.IsFinite(numbers[first + k]) ? numbers[first + k] : double.PositiveInfinity;
            hash.Append(MemoryMarshal.AsBytes(piece.AsSpan(0, count)));
        }
    }
}
