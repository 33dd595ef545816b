using System.IO.Hashing;
using System.Text;

namespace Chemotaxis.Results;

/// <summary>The share of a quantity's variance over a design that one parameter explains alone.</summary>
internal sealed record SensitivityIndex(string Quantity, string Parameter, Estimate? FirstOrder);

/// <summary>
/// First-order Sobol indices from the points as they are: <c>sensitivity.parquet</c>. The points are put in bins by one
/// parameter, and the index is the share of the variance that is not within bins (Kelley's unbiased correlation ratio).
/// </summary>
internal static class Sensitivity
{
    public const int FewestPoints = 8;

    private const int JackknifeGroups = 20;

    public static List<SensitivityIndex> Of(IReadOnlyList<SummaryRow> rows, IReadOnlyList<Parameter> parameters)
    {
        // By the id, since neighbouring rows of a design or a sweep are no random sample.
        int GroupOf(SummaryRow row) =>
            (int)(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(row.Point.Id)) % JackknifeGroups);

        List<SensitivityIndex> indices = [];
        foreach (var parameter in parameters)
        {
            var sorted = rows.Where(row => row.Point.Value(parameter) is double)
                .Select(row => (Row: row, X: row.Point[parameter], Group: GroupOf(row)))
                .OrderBy(each => each.X)
                .ToList();
            foreach (var statistic in rows[0].Statistics)
            {
                Observation[] sample =
                [
                    .. from each in sorted
                    let estimate = each.Row[statistic]
                    where estimate is not null
                    select new Observation(each.X, estimate.Value.Value, each.Group),
                ];
                indices.Add(new(statistic.Name, parameter.Name, FirstOrder(sample)));
            }
        }
        return indices;
    }

    /// <summary>Consecutive ranges of about equal size. Equal values stay together.</summary>
    /// <param name="sorted">A parameter's values, in rising order.</param>
    public static List<Range> Bins(IReadOnlyList<double> sorted)
    {
        var count = Math.Max(2, (int)(Math.Sqrt(sorted.Count) / 2));
        List<Range> bins = [];
        for (int bin = 1, first = 0; first < sorted.Count; bin++)
        {
            var end = Math.Max(first + 1, (int)((long)bin * sorted.Count / count));
            while (end < sorted.Count && sorted[end] == sorted[end - 1])
                end++;
            bins.Add(first..end);
            first = end;
        }
        return bins;
    }

    /// <summary>For the current points. Without a design's parameters, nothing is written.</summary>
    public static void Save(
        FolderLease lease,
        IReadOnlyList<SummaryRow> summary,
        IReadOnlyList<Parameter> designed,
        Provenance provenance
    )
    {
        if (designed.Count == 0)
            return;
        var indices = Of(ShownRows.Of(summary, all: false).Rows, designed);
        var batch = new RecordBatch([
            ColumnVector.Text("quantity", indices.Select(index => index.Quantity)),
            ColumnVector.Text("parameter", indices.Select(index => index.Parameter)),
            ColumnVector.Real("first_order", Unit.None, indices.Select(index => index.FirstOrder?.Value)),
            ColumnVector.Real("first_order_se", Unit.None, indices.Select(index => index.FirstOrder?.Error)),
        ]);
        lease.Replace(lease.Folder.Sensitivity, stream => ParquetFile.WriteWhole(stream, [batch], provenance));
    }

    /// <summary>Empty if the folder has none.</summary>
    public static List<SensitivityIndex> Read(ResultsFolder folder)
    {
        if (Damage.OrNull(() => ParquetFile.ReadWhole(folder.Sensitivity)) is not { } batch)
            return [];
        SensitivityIndex IndexIn(int row) =>
            new(
                $"{batch["quantity"][row]}",
                $"{batch["parameter"][row]}",
                batch["first_order"].NumberAt(row) is { } value
                    ? new(value, batch["first_order_se"].NumberAt(row))
                    : null
            );
        return [.. Enumerable.Range(0, batch.Length).Select(IndexIn)];
    }

    private static Estimate? FirstOrder(Observation[] sample)
    {
        if (sample.Length < FewestPoints || Array.TrueForAll(sample, each => each.Y == sample[0].Y))
            return null;
        var bins = Bins(Array.ConvertAll(sample, each => each.X));
        var index = CorrelationRatio(sample, bins, leftOut: -1);
        double[] partial =
        [
            .. sample
                .Select(each => each.Group)
                .Distinct()
                .Order()
                .Select(group => CorrelationRatio(sample, bins, group)),
        ];
        var mean = partial.Average();
        var error = Math.Sqrt(
            partial.Sum(each => (each - mean) * (each - mean)) * (partial.Length - 1) / partial.Length
        );
        return double.IsFinite(index) ? new(index, double.IsFinite(error) ? error : null) : null;
    }

    private static double CorrelationRatio(Observation[] sample, List<Range> bins, int leftOut)
    {
        var all = new RunningVariance();
        var squaresWithin = 0.0;
        var filledBins = 0;
        foreach (var bin in bins)
        {
            var within = new RunningVariance();
            foreach (var (_, y, group) in sample.AsSpan(bin))
            {
                if (group == leftOut)
                    continue;
                within.Add(y);
                all.Add(y);
            }
            squaresWithin += within.Squares;
            filledBins += Math.Sign(within.Count);
        }
        return 1 - squaresWithin / (all.Count - filledBins) / (all.Squares / (all.Count - 1));
    }

    private readonly record struct Observation(double X, double Y, int Group);

    /// <summary>Welford's sum of squared deviations.</summary>
    private struct RunningVariance
    {
        private double mean;

        public int Count { get; private set; }
        public double Squares { get; private set; }

        public void Add(double value)
        {
            Count++;
            var deviation = value - mean;
            mean += deviation / Count;
            Squares += deviation * (value - mean);
        }
    }
}
