using Chemotaxis.Experiments;

namespace Chemotaxis.Report;

/// <summary>The page about a fit, and its figures.</summary>
internal sealed class FitReport(Posterior posterior)
{
    private const int Bins = 60,
        MostPairs = 10,
        MostDots = 500;

    private readonly Labels laboratory = new(posterior.File.Scales);

    public List<(string Name, Chart Chart)> Marginals =>
        field ??= [.. posterior.Marginals.Zip(posterior.Draws, Histogram)];
    public List<(string Name, Chart Chart)> Pairs => field ??= [.. PairCharts()];
    public List<(string Name, Chart Chart)> Predictions => field ??= [.. PredictionCharts()];

    /// <summary>The parameters as a table, with its headings first.</summary>
    public List<string[]> Parameters()
    {
        string[] Row(Marginal each)
        {
            var unit = each.Prior.Parameter.Unit;
            string Lab(double value) => $"{value * laboratory.Factor(unit):G3}";
            var converted =
                unit == Unit.None
                    ? ""
                    : $"{Lab(each.Median)} ({Lab(each.Low)} to {Lab(each.High)}) {laboratory.UnitName(unit)}";
            return [each.Prior.Parameter.Name, $"{each.Median:G3}", $"{each.Low:G3} to {each.High:G3}", converted];
        }
        return
        [
            ["parameter", "median", "95% interval", "in laboratory units"],
            .. posterior.Marginals.Select(Row),
        ];
    }

    public string Render()
    {
        var file = posterior.File;
        var constrained = posterior
            .Marginals.Where(each => each.IsConstrained)
            .Select(each => each.Prior.Parameter.Name)
            .ToList();
        var answer = (posterior.CanProduceTheData, constrained.Count) switch
        {
            (false, _) => "The model does not fit these tracks.",
            (_, 0) => "The model can produce these tracks, but they constrain none of its fitted parameters.",
            _ => $"The model can produce these tracks, and they constrain {string.Join(", ", constrained)}.",
        };
        static Html Figures(List<(string Name, Chart Chart)> some, string id) =>
            $"{Html.Charts(some.Select(each => each.Chart), id)}{Html.FigureLinks(some.Select(each => each.Name))}";
        var parameters = Parameters();
        return Html.Page(
            "A fit: chemotaxis",
            $"""
            <h1>Which parameters do the movies allow?</h1>
            <p class="answer" id="answer">{answer}</p>
            {posterior.Warnings().Select(warning => Html.Of($"<p class=\"alert\">{warning}</p>"))}
            {Html.Table(parameters[0], parameters.Skip(1), "parameters")}
            <p class="lead">By sequential synthetic likelihood, from {posterior.Simulated:N0} simulated experiments in {file.Rounds} rounds.
            {Labels.Model.Note(file.Scales)}</p>
            <h2>The posterior against the prior</h2>
            {Figures(Marginals, "marginal")}
            <h2>Pairs of parameters</h2>
            <p>A slanted cloud means that the data fix a combination of the two better than either. The most correlated come first.</p>
            {Figures(Pairs, "pair")}
            <h2>The data beside the fitted model</h2>
            <p>The model's bars hold 95% of new simulated experiments. If it were right, a misfit this large would have p = {posterior.MisfitP:G2}.</p>
            {Figures(Predictions, "prediction")}
            {Html.Table(
                ["data", "summary", "measured", "predicted", "standard deviations off"],
                posterior.Checks.Select(Row),
                "summaries"
            )}
            <h2>What was read</h2>
            {file.DataSets.Select(each => Html.Of($"{MeasureReport.Files(each.Files, "")}<p>{each.Used}</p>"))}
            <pre>{Campaigns.TextDecoder.Decode(file.File)}</pre>
            """
        );
    }

    private static string[] Row(PredictiveCheck each)
    {
        string Show(double value) => double.IsNaN(value) ? "none" : $"{each.Summary.InLaboratoryUnits(value):G3}";
        return
        [
            each.DataSet.Name,
            each.Summary.Name,
            Show(each.Observed),
            Show(each.Mean),
            double.IsNaN(each.Deviations) ? "" : $"{each.Deviations:0.0}",
        ];
    }

    private static string AxisOf(Marginal marginal) =>
        Labels.Model.Axis(marginal.Prior.Parameter.Name, marginal.Prior.Parameter.Unit);

    /// <summary>Bins are equally likely under the prior, so the prior is a level line.</summary>
    private static (string, Chart) Histogram(Marginal marginal, double[] draws)
    {
        var prior = marginal.Prior;
        var bins = prior.Parameter.Bounds.Whole ? (int)Math.Min(Bins, prior.To - prior.From + 1) : Bins;
        double[] edges =
        [
            .. Enumerable.Range(0, bins).Select(bin => prior.At((bin + 1e-9) / bins)),
            double.PositiveInfinity,
        ];
        var bars = Enumerable
            .Range(0, bins)
            .Select(bin => new Dot(
                prior.At((bin + 0.5) / bins),
                (double)draws.Count(value => value >= edges[bin] && value < edges[bin + 1]) * bins / draws.Length
            ));
        var chart = new Chart(
            prior.Parameter.Name + (marginal.IsConstrained ? "" : ": not constrained"),
            AxisOf(marginal),
            "posterior density over the prior's",
            [
                new("posterior", Mark.Bars, [.. bars], 0, InLegend: false),
                new("prior", Mark.Dashes, [new(prior.From, 1), new(prior.To, 1)]),
            ]
        );
        return (
            $"posterior_{Typography.SpeltOut(prior.Parameter.Name)}",
            chart with
            {
                LogX = prior is { IsLog: true, From: > 0 },
            }
        );
    }

    private IEnumerable<(string, Chart)> PairCharts()
    {
        var marginals = posterior.Marginals;
        var pairs =
            from a in Enumerable.Range(0, marginals.Count)
            from b in Enumerable.Range(a + 1, marginals.Count - a - 1)
            let correlation = MathNet.Numerics.Statistics.Correlation.Pearson(posterior.Draws[a], posterior.Draws[b])
            orderby Math.Abs(correlation) descending
            select (a, b, correlation);
        foreach (var (a, b, correlation) in pairs.Take(MostPairs))
        {
            var dots = posterior.Draws[a].Zip(posterior.Draws[b], (x, y) => new Dot(x, y)).Thin(MostDots);
            var chart = new Chart(
                $"correlation {correlation:0.00}",
                AxisOf(marginals[a]),
                AxisOf(marginals[b]),
                [new("draws", Mark.Cloud, [.. dots], 0, InLegend: false)]
            );
            yield return (
                Typography.SpeltOut($"pair_{marginals[a].Prior.Parameter}_{marginals[b].Prior.Parameter}"),
                chart
            );
        }
    }

    private IEnumerable<(string, Chart)> PredictionCharts()
    {
        static Trace[] Beside(
            IEnumerable<PredictiveCheck> some,
            Func<PredictiveCheck, int, double> x,
            Func<PredictiveCheck, double> factor
        )
        {
            double Value(PredictiveCheck each, double summary) =>
                each.Summary.InLaboratoryUnits(summary) * factor(each);
            Dot Predicted(PredictiveCheck each, int k)
            {
                var low = Value(each, each.Mean - 2 * each.Spread);
                var high = Value(each, each.Mean + 2 * each.Spread);
                return new(x(each, k), (low + high) / 2, (high - low) / 2);
            }
            return
            [
                new("fitted model", Mark.Points, [.. some.Select(Predicted).Where(dot => double.IsFinite(dot.Y))], 1),
                new(
                    "data",
                    Mark.Ring,
                    [.. some.Select((each, k) => new Dot(x(each, k), Value(each, each.Observed)))],
                    0
                ),
            ];
        }

        foreach (var (number, ofData) in posterior.Checks.GroupBy(each => each.DataSet).Index())
        {
            List<PredictiveCheck> velocities =
            [
                .. ofData.Where(each => each.Summary.Name.EndsWith("(µm/min)", StringComparison.Ordinal)),
            ];
            var names = velocities.ConvertAll(each =>
                each.Summary.Name.Replace(" (µm/min)", "")
                    .Replace("velocity of ", "")
                    .Replace(" the gradient", "")
                    .Replace(" of pairs", "")
            );
            if (velocities.Count > 0)
                yield return (
                    $"data{number + 1}_velocities",
                    new($"Velocities in {ofData.Key.Name}", "", "µm/min", Beside(velocities, (_, k) => k, _ => 1))
                    {
                        Categories = names,
                    }
                );
            foreach (
                var ofKind in ofData
                    .Where(each => each.Summary.SpreadOf is not null)
                    .GroupBy(each => each.Summary.SpreadOf?.Kind ?? 0)
            )
            {
                static double Lag(PredictiveCheck each) => each.Summary.SpreadOf?.Minutes ?? 1;
                var traces = Beside(ofKind, (each, _) => Lag(each), each => 1 / Lag(each));
                var title = $"Spread of {FitSummary.KindNames[ofKind.Key]} in {ofData.Key.Name}";
                yield return (
                    $"data{number + 1}_spread{ofKind.Key + 1}",
                    new(title, "lag (min)", "MSD about the drift / lag (µm²/min)", traces) { LogX = true }
                );
            }
        }
    }
}
