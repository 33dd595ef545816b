using Row = System.ReadOnlyMemory<double>;

namespace Chemotaxis.Results;

/// <param name="Weight">The sum of the denominators.</param>
internal readonly record struct Bin(double Key, Estimate Estimate, double Weight, int Trajectories);

/// <summary>
/// One point's rows of one table, in memory, with estimates whose errors come from resampling whole trajectories.
/// </summary>
internal sealed class PointRows
{
    private readonly Table table;
    private readonly List<Rows> blocks;

    public PointRows(Table table, IEnumerable<Rows> blocks)
    {
        this.table = table;
        this.blocks = [.. blocks.Where(rows => rows.Count > 0)];
    }

    /// <summary>In order of replicate, so that no figure depends on which trajectory finished first.</summary>
    public IEnumerable<Row> Rows => field ??= [.. blocks.SelectMany(RowsOf).OrderBy(row => (int)row.Span[0])];

    public bool IsEmpty => blocks.Count == 0;

    /// <summary>
    /// Reads the first replicates of some points. A reader in a hurry can stop after so many rows of the table.
    /// </summary>
    public static Dictionary<string, PointRows> Read(
        FolderContents contents,
        Table table,
        IEnumerable<string> pointIds,
        long mostRows = long.MaxValue,
        int mostReplicates = int.MaxValue
    )
    {
        var found = pointIds.Distinct().ToDictionary(id => id, _ => new List<Rows>());
        var seen = 0L;
        foreach (
            var (id, rows) in contents
                .PathsOf(table)
                .SelectMany(path => RecordBatches.Read(table, path))
                .TakeWhile(_ => seen < mostRows)
        )
        {
            seen += rows.Count;
            found.GetValueOrDefault(id)?.Add(rows.Of(new(0, mostReplicates)));
        }
        return found.ToDictionary(point => point.Key, point => new PointRows(table, point.Value));
    }

    /// <summary>Those of one observable or variable.</summary>
    public PointRows Named(string name) => new(table, blocks.Select(rows => rows.Named(name)));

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
        SortedDictionary<double, BootstrapRatio> bins = [];
        var draws = new BootstrapDraws();
        foreach (var row in Rows)
        {
            var above = numerator(row);
            var below = denominator(row);
            if (!double.IsFinite(above) || !double.IsFinite(below) || below == 0)
                continue;
            draws.MoveTo(replicate: (int)row.Span[0]);
            if (!bins.TryGetValue(key(row), out var bin))
            {
                bin = new();
                bins[key(row)] = bin;
            }
            bin.Add(draws, above, below);
        }
        return
        [
            .. bins.Select(bin => new Bin(bin.Key, bin.Value.Estimate, bin.Value.Denominator, bin.Value.Trajectories)),
        ];
    }

    private IEnumerable<Row> RowsOf(Rows block) =>
        Enumerable.Range(0, block.Count).Select(row => (Row)block.Values.AsMemory(row * table.Width, table.Width));
}
