using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>Collects the rows that simulations produce until they are taken.</summary>
internal sealed class RowBuffer
{
    private readonly Dictionary<Table, List<double>> tables = [];

    private readonly Dictionary<Table, IReadOnlyList<string>> names = [];

    public long Bytes { get; private set; }

    public void SetNames(Table table, IReadOnlyList<string> ofTable) => names[table] = ofTable;

    public void Add(Table table, params ReadOnlySpan<double> row) => row.CopyTo(Grow(table, row.Length));

    /// <summary>
    /// Empties the buffer. Trajectories that ran together come out one after the other, each in order of time.
    /// </summary>
    public List<Rows> Take()
    {
        List<Rows> taken = [];
        Drain(
            (table, count) =>
            {
                taken.Add(
                    new(table, GC.AllocateUninitializedArray<double>(count))
                    {
                        Names = names.GetValueOrDefault(table, []),
                    }
                );
                return taken[^1].Values;
            }
        );
        return taken;
    }

    /// <summary>The same, into the end of another buffer.</summary>
    public void MoveTo(RowBuffer other)
    {
        foreach (var (table, ofTable) in names)
            other.SetNames(table, ofTable);
        Drain(other.Grow);
    }

    private Span<double> Grow(Table table, int count)
    {
        ref var values = ref CollectionsMarshal.GetValueRefOrAddDefault(tables, table, out _);
        values ??= [];
        CollectionsMarshal.SetCount(values, values.Count + count);
        Bytes += count * sizeof(double);
        return CollectionsMarshal.AsSpan(values)[^count..];
    }

    private void Drain(Func<Table, int, Span<double>> room)
    {
        foreach (var (table, values) in tables)
        {
            if (values.Count == 0)
                continue;
            var rows = CollectionsMarshal.AsSpan(values);
            if (table.IsTimeSeries)
                SortByReplicate(rows, table.Width, room(table, rows.Length));
            else
                rows.CopyTo(room(table, rows.Length));
            values.Clear();
        }
        Bytes = 0;
    }

    /// <summary>A stable counting sort on the first column.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SortByReplicate(ReadOnlySpan<double> values, int width, Span<double> sorted)
    {
        var lowest = int.MaxValue;
        var highest = 0;
        for (var at = 0; at < values.Length; at += width)
        {
            lowest = Math.Min(lowest, (int)values[at]);
            highest = Math.Max(highest, (int)values[at]);
        }
        var next = new int[highest - lowest + 2];
        for (var at = 0; at < values.Length; at += width)
            next[(int)values[at] - lowest + 1]++;
        for (var k = 1; k < next.Length; k++)
            next[k] += next[k - 1];
        for (var at = 0; at < values.Length; at += width)
            values.Slice(at, width).CopyTo(sorted[(width * next[(int)values[at] - lowest]++)..]);
    }
}
