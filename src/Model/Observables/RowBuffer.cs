using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>Collects the rows that simulations produce until they are taken.</summary>
internal sealed class RowBuffer
{
    private readonly Dictionary<Table, List<double>> tables = [];

    public long Bytes { get; private set; }

    public void Add(Table table, params ReadOnlySpan<double> row)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(tables, table, out _) ??= []).AddRange(row);
        Bytes += row.Length * sizeof(double);
    }

    /// <summary>Empties the buffer. Trajectories that ran together come out one after the other, each in order of time.</summary>
    public List<Rows> Take()
    {
        List<Rows> taken = [];
        foreach (var (table, values) in tables.Where(entry => entry.Value.Count > 0))
        {
            taken.Add(new(table, ByReplicate(CollectionsMarshal.AsSpan(values), table.Width)));
            values.Clear();
        }
        Bytes = 0;
        return taken;
    }

    /// <summary>A stable counting sort on the first column.</summary>
    [MethodImpl(Jit.Hot)]
    private static double[] ByReplicate(ReadOnlySpan<double> values, int width)
    {
        var (lowest, highest) = (int.MaxValue, 0);
        for (var at = 0; at < values.Length; at += width) (lowest, highest) = (Math.Min(lowest, (int)values[at]), Math.Max(highest, (int)values[at]));
        var next = new int[highest - lowest + 2];
        for (var at = 0; at < values.Length; at += width) next[(int)values[at] - lowest + 1]++;
        for (var k = 1; k < next.Length; k++) next[k] += next[k - 1];
        var sorted = GC.AllocateUninitializedArray<double>(values.Length);
        for (var at = 0; at < values.Length; at += width) values.Slice(at, width).CopyTo(sorted.AsSpan(width * next[(int)values[at] - lowest]++));
        return sorted;
    }
}
