namespace Chemotaxis.Model;

/// <summary>Rows of one table and one point, end to end. Every value is a double, and NaN stands for null.</summary>
internal sealed record Rows(Table Table, double[] Values)
{
    public delegate bool Filter(ReadOnlySpan<double> row);

    /// <summary>What the numbers in a column of names stand for.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    public int Count => Values.Length / Table.Width;
    public long Bytes => (long)Values.Length * sizeof(double);

    /// <summary>From the lowest replicate that has a row to the highest. There must be a row.</summary>
    public Replicates Span
    {
        get
        {
            var replicates = Enumerable.Range(0, Count).Select(ReplicateOf);
            return new(replicates.Min(), replicates.Max() + 1);
        }
    }

    public ReadOnlySpan<double> this[int row] => Values.AsSpan(row * Table.Width, Table.Width);

    public int ReplicateOf(int row) => (int)Values[row * Table.Width];

    public Rows Named(string name)
    {
        var column = Table.IndexOf("name");
        return Where(row => Names[(int)row[column]] == name);
    }

    public Rows Of(Replicates replicates) => Where(row => row[0] >= replicates.First && row[0] < replicates.End);

    [MethodImpl(Jit.Hot)]
    public Rows Where(Filter keep)
    {
        var dropped = 0;
        for (var row = 0; row < Count; row++)
            dropped += keep(this[row]) ? 0 : 1;
        if (dropped == 0)
            return this;
        var kept = new double[(Count - dropped) * Table.Width];
        for (int row = 0, next = 0; row < Count; row++)
            if (keep(this[row]))
                this[row].CopyTo(kept.AsSpan(Table.Width * next++));
        return this with { Values = kept };
    }
}
