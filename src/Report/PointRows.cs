using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Row = System.ReadOnlyMemory<double>;

namespace Chemotaxis.Report;

/// <param name="Weight">The sum of the denominators.</param>
internal readonly record struct Bin(double Key, Estimate Estimate, double Weight, int Trajectories);

/// <summary>One point's rows of one table, in memory, with estimates whose errors come from resampling whole trajectories.</summary>
internal sealed class PointRows
{
    private const int Resamples = 256;

    /// <summary>
    /// Poisson(1) for each byte: how often a trajectory is drawn. Unlike drawing with replacement, it needs no second pass.
    /// </summary>
    private static readonly double[] Draws =
        [.. new[] { 94, 94, 47, 16, 4, 1 }.SelectMany((share, times) => Enumerable.Repeat((double)times, share))];

    private readonly Table table;
    private readonly List<Rows> blocks;

    /// <summary>Blocks are put in order of replicate, so that no figure depends on which node finished first.</summary>
    public PointRows(Table table, IEnumerable<Rows> blocks) =>
        (this.table, this.blocks) = (table, [.. blocks.Where(rows => rows.Count > 0).OrderBy(rows => rows.ReplicateOf(0))]);

    public IEnumerable<Row> Rows =>
        blocks.SelectMany(rows => Enumerable.Range(0, rows.Count).Select(row => (Row)rows.Values.AsMemory(row * table.Width, table.Width)));

    public bool IsEmpty => blocks.Count == 0;

    /// <summary>Reads the first replicates of some points. A reader in a hurry can stop after so many rows of the table.</summary>
    public static Dictionary<string, PointRows> Read(FolderContents contents, Table table, IEnumerable<string> pointIds,
        long mostRows = long.MaxValue, int mostReplicates = int.MaxValue)
    {
        var (found, seen) = (pointIds.Distinct().ToDictionary(id => id, _ => new List<Rows>()), 0L);
        foreach (var (id, rows) in contents.PathsOf(table).SelectMany(path => RowSheets.Read(table, path)).TakeWhile(_ => seen < mostRows))
        {
            seen += rows.Count;
            found.GetValueOrDefault(id)?.Add(rows.Of(new(0, mostReplicates)));
        }
        return found.ToDictionary(point => point.Key, point => new PointRows(table, point.Value));
    }

    public Func<Row, double> Column(string name)
    {
        var index = table.IndexOf(name);
        return row => row.Span[index];
    }

    public IEnumerable<IGrouping<int, Row>> ByReplicate() => Rows.GroupBy(row => (int)row.Span[0]);

    public Estimate Mean(Func<Row, double> value) => Ratio(value, _ => 1);

    /// <summary>Σ numerator / Σ denominator; NaN if there is nothing to sum.</summary>
    public Estimate Ratio(Func<Row, double> numerator, Func<Row, double> denominator) =>
        Ratios(_ => 0, numerator, denominator) is [var only] ? only.Estimate : new(double.NaN, null);

    /// <summary>The same within each bin, in order of key. Rows with a null, or with no weight, are left out.</summary>
    public List<Bin> Ratios(Func<Row, double> key, Func<Row, double> numerator, Func<Row, double> denominator)
    {
        // In each bin: the numerators of the resamples, their denominators, and then the last replicate met,
        // the number met, and the two plain sums.
        var sums = new Dictionary<double, double[]>();
        var (draws, replicate) = (new double[Resamples], -1);
        foreach (var row in Rows)
        {
            var (above, below) = (numerator(row), denominator(row));
            if (!double.IsFinite(above) || !double.IsFinite(below) || below == 0) continue;
            if (replicate != row.Span[0]) Draw(replicate = (int)row.Span[0], draws);
            var bin = CollectionsMarshal.GetValueRefOrAddDefault(sums, key(row), out _) ??= new double[2 * Resamples + 4];
            AddTimes(bin, draws, above);
            AddTimes(bin.AsSpan(Resamples), draws, below);
            if (bin[^3] == 0 || bin[^4] != replicate) (bin[^4], bin[^3]) = (replicate, bin[^3] + 1);
            (bin[^2], bin[^1]) = (bin[^2] + above, bin[^1] + below);
        }
        return [.. sums.OrderBy(bin => bin.Key)
            .Select(bin => new Bin(bin.Key, new(bin.Value[^2] / bin.Value[^1], Spread(bin.Value)), bin.Value[^1], (int)bin.Value[^3]))];
    }

    [MethodImpl(Jit.Hot)]
    private static void Draw(int replicate, double[] draws)
    {
        for (var k = 0; k < Resamples; k += 16)
        {
            var (low, high) = new StreamKey(1, 2).Bits(replicate, Purpose.Bootstrap, k);
            for (var part = 0; part < 8; part++)
                (draws[k + part], draws[k + 8 + part]) = (Draws[(byte)(low >> 8 * part)], Draws[(byte)(high >> 8 * part)]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddTimes(Span<double> sums, double[] draws, double value)
    {
        var target = MemoryMarshal.Cast<double, Vector<double>>(sums);
        var source = MemoryMarshal.Cast<double, Vector<double>>(draws.AsSpan());
        for (var k = 0; k < source.Length; k++) target[k] += source[k] * value;
    }

    private static double? Spread(double[] bin)
    {
        double[] ratios = [.. Enumerable.Range(0, Resamples).Where(k => bin[Resamples + k] != 0).Select(k => bin[k] / bin[Resamples + k])];
        if (ratios.Length < 2) return null;
        var mean = ratios.Average();
        return Math.Sqrt(ratios.Sum(ratio => (ratio - mean) * (ratio - mean)) / (ratios.Length - 1));
    }
}
