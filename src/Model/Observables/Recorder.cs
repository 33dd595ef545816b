namespace Chemotaxis.Model;

/// <summary>
/// Fills one optional table from the samples of each trajectory. A recorder keeps no state of its own: what it must
/// remember goes in the sums that it is handed, and so into checkpoints.
/// </summary>
internal abstract class Recorder(Table table)
{
    public Table Table => table;

    /// <summary>
    /// How many of the point's first replicates it records. An analysis takes all, if it was asked for.
    /// </summary>
    public virtual int Replicates(Point point, Recording recording) =>
        recording.Analyses.Contains(table.Name) ? Recording.All : 0;

    /// <summary>How many sums it keeps for each trajectory.</summary>
    public virtual int Sums(Point point, Recording recording) => 0;

    /// <summary>About how many rows a trajectory gives.</summary>
    public abstract double RowsEach(Point point, Recording recording);

    /// <summary>What the numbers in its column of names stand for.</summary>
    public virtual IReadOnlyList<string> Names(Frame frame) => [];

    public abstract void Sample(Frame frame, Span<double> sums, RowBuffer rows);

    /// <summary>Called once for a trajectory that ran to its end.</summary>
    public virtual void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows) { }

    /// <summary>Adds one observation to a bin whose first sum counts them.</summary>
    protected static void AddTo(Span<double> sums, int bin, params ReadOnlySpan<double> values)
    {
        var totals = sums.Slice(bin * (values.Length + 1), values.Length + 1);
        totals[0]++;
        for (var k = 0; k < values.Length; k++)
            totals[k + 1] += values[k];
    }

    /// <summary>
    /// Writes a row for each bin that was visited: replicate, the bin's label, its count and its means.
    /// </summary>
    protected void WriteBins(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows, Func<int, double> label)
    {
        Span<double> row = stackalloc double[table.Width];
        for (int bin = 0, width = table.Width - 2; bin * width < sums.Length; bin++)
        {
            var totals = sums.Slice(bin * width, width);
            if (totals[0] == 0)
                continue;
            row[0] = frame.Replicate;
            row[1] = label(bin);
            row[2] = totals[0];
            for (var k = 1; k < width; k++)
                row[k + 2] = totals[k] / totals[0];
            rows.Add(table, row);
        }
    }
}
