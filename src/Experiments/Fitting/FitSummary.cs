namespace Chemotaxis.Experiments;

/// <summary>
/// One number that a fit compares between a real movie and simulated ones. Its noise is about normal.
/// </summary>
/// <param name="Of">Its value, from sums in model units.</param>
/// <param name="InLaboratoryUnits">Turns a value into one for people.</param>
/// <param name="LeastError">A floor on its noise, for one that most simulations give exactly alike.</param>
internal sealed record FitSummary(
    string Name,
    Func<MovieSums, double> Of,
    Func<double, double> InLaboratoryUnits,
    double LeastError = 1e-9
)
{
    public static readonly string[] KindNames = ["lone cells", "pairs", "larger groups"];

    private const int FewestSteps = 30;

    /// <summary>The kind of group whose spread this is, and the lag in minutes; null for any other summary.</summary>
    public (int Kind, double Minutes)? SpreadOf { get; init; }

    /// <summary>Those that the data has enough steps for.</summary>
    /// <param name="cells">In a cluster of the model.</param>
    /// <param name="interval">Minutes between frames.</param>
    public static List<FitSummary> For(MovieSums data, int cells, int tracks, double interval, Scales scales)
    {
        double Velocity(double perFrame) => perFrame * scales.Micrometres / interval;
        double Area(double logarithm) => PortableMath.Exp(logarithm) * scales.Micrometres * scales.Micrometres;
        static double Log(double value) => value > 0 && double.IsFinite(value) ? PortableMath.Log(value) : double.NaN;
        static double AllCells(MovieSums sums) => Enumerable.Range(0, MovieSums.Kinds).Sum(sums.Cells);

        // A simulated cluster can break into smaller groups, but meets no other.
        var largest = MovieSums.KindOf(cells);
        List<FitSummary> summaries = [];
        foreach (var kind in Enumerable.Range(0, largest + 1))
        {
            var name = KindNames[kind];
            if (kind < largest)
                summaries.Add(
                    new(
                        $"share of cells among {name}",
                        sums => sums.Cells(kind) / AllCells(sums),
                        share => share,
                        LeastError: 0.3 * Math.Sqrt((double)cells / tracks)
                    )
                );
            if (data.Count(kind, 0) < FewestSteps || (kind < largest && data.Cells(kind) < 0.1 * AllCells(data)))
                continue;
            summaries.Add(new($"velocity of {name} (µm/min)", sums => sums.Mean(kind, 0).X, Velocity));
            summaries.Add(
                new($"velocity of {name} across the gradient (µm/min)", sums => sums.Mean(kind, 0).Y, Velocity)
            );
            if (kind == 1)
                summaries.Add(new("anisotropy of pairs (µm/min)", sums => sums.Pairs().Anisotropy, Velocity));
            foreach (
                var (lag, frames) in MovieSums
                    .Lags.Index()
                    .Where(each => data.Count(kind, each.Index) >= Math.Max(FewestSteps, 5 * each.Item))
            )
                summaries.Add(
                    new(
                        $"spread of {name} after {frames * interval:G4} min (µm²)",
                        sums => Log(sums.Spread(kind, lag)),
                        Area
                    )
                    {
                        SpreadOf = (kind, frames * interval),
                    }
                );
        }
        return summaries.Count > largest ? summaries.FindAll(summary => double.IsFinite(summary.Of(data))) : [];
    }
}
