using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Chemotaxis.Experiments;

/// <summary>One parameter's posterior, in model units.</summary>
/// <param name="Low">With <paramref name="High"/>, the central 95%.</param>
/// <param name="Edge">"lower" or "upper" if it is pressed against that end of its range.</param>
internal sealed record Marginal(
    Interval Prior,
    double Median,
    double Low,
    double High,
    bool IsConstrained,
    string? Edge
);

/// <summary>One summary of the data, beside what simulations of the fitted model give.</summary>
/// <param name="Deviations">How many of their standard deviations the data lies from their mean.</param>
internal sealed record PredictiveCheck(
    DataSet DataSet,
    FitSummary Summary,
    double Observed,
    double Mean,
    double Spread,
    double Deviations
);

/// <param name="Compared">The summaries that entered it, by index.</param>
/// <param name="Unmeasured">Simulated experiments that failed, or lacked a summary.</param>
internal sealed record FitQuality(double ChiSquared, int[] Compared, int Simulated, int Unmeasured);

/// <summary>What a fit found.</summary>
internal sealed class Posterior
{
    /// <summary>A flat posterior's central 95% span 0.95 of the range.</summary>
    private const double WidestConstrained = 0.75;

    private const double MisfitLevel = 0.001;

    private readonly FitQuality quality;

    /// <param name="places">Equally weighted draws, in the unit cube of the priors.</param>
    public Posterior(FitFile file, IReadOnlyList<double[]> places, IReadOnlyList<Trial> predictions, FitQuality quality)
    {
        this.quality = quality;
        File = file;
        Draws = [.. file.Priors.Select((prior, k) => places.Select(place => prior.At(place[k])).ToArray())];
        Marginals = [.. file.Priors.Select((prior, k) => MarginalOf(prior, [.. places.Select(place => place[k])]))];
        var summaries = file.DataSets.SelectMany(each =>
            each.Summaries.Zip(each.Observed, (summary, observed) => (each, summary, observed))
        );
        Checks =
        [
            .. summaries.Select(
                (one, k) =>
                    Compare(one.each, one.summary, one.observed, predictions.Select(trial => trial.Summaries[k]))
            ),
        ];
        var freedom = Math.Max(1, quality.Compared.Length - Marginals.Count(each => each.IsConstrained));
        MisfitP = 1 - ChiSquared.CDF(freedom, Math.Min(1e6, quality.ChiSquared));
    }

    public FitFile File { get; }

    /// <summary>For each parameter, its value in every draw.</summary>
    public IReadOnlyList<double[]> Draws { get; }

    public IReadOnlyList<Marginal> Marginals { get; }
    public IReadOnlyList<PredictiveCheck> Checks { get; }

    /// <summary>The chance of a misfit this large, if the model were right.</summary>
    public double MisfitP { get; }

    public int Simulated => quality.Simulated;
    public bool CanProduceTheData => MisfitP >= MisfitLevel && quality.Compared.Length == Checks.Count;

    /// <summary>What a reader must know before using the numbers.</summary>
    public IEnumerable<string> Warnings()
    {
        if (
            !CanProduceTheData
            && Checks.MaxBy(each => double.IsNaN(each.Deviations) ? double.MaxValue : Math.Abs(each.Deviations))
                is { } worst
        )
        {
            var predicted = double.IsNaN(worst.Mean) ? "none" : $"{worst.Summary.InLaboratoryUnits(worst.Mean):G3}";
            yield return "The model cannot produce the data within these ranges, so the intervals mean little. "
                + $"The worst match is the {worst.Summary.Name} "
                + $"in {worst.DataSet.Name}: {worst.Summary.InLaboratoryUnits(worst.Observed):G3} measured, "
                + $"{predicted} predicted.";
        }
        foreach (var marginal in Marginals)
        {
            if (!marginal.IsConstrained)
                yield return $"{marginal.Prior.Parameter} is not constrained: "
                    + "its posterior is about as wide as its range.";
            else if (marginal.Edge is { } edge)
                yield return $"{marginal.Prior.Parameter} lies at the {edge} edge of its range. "
                    + "If it can go further, widen the range.";
        }
        if (quality.Unmeasured > 0.05 * quality.Simulated)
            yield return $"{quality.Unmeasured:N0} of {quality.Simulated:N0} simulated experiments failed or could "
                + "not be measured, and were left out.";
    }

    public RecordBatch Table() =>
        new([
            .. File.Priors.Zip(Draws, (prior, values) =>
                new ColumnVector(prior.Parameter.Name, prior.Parameter.Unit, null, values, IsWhole: false)
            ),
            ColumnVector.Real("weight", Unit.None, Draws[0].Select(_ => (double?)1 / Draws[0].Length)),
        ]);

    public void AddTo(JsonObject json)
    {
        json["parameters"] = new JsonObject(
            Marginals.Select(each =>
                KeyValuePair.Create<string, JsonNode?>(
                    each.Prior.Parameter.Name,
                    new JsonObject
                    {
                        ["median"] = each.Median,
                        ["low"] = each.Low,
                        ["high"] = each.High,
                        ["constrained"] = each.IsConstrained,
                        ["at_edge"] = each.Edge is not null,
                    }
                )
            )
        );
        json["misfit_p"] = MisfitP;
        json["fits"] = CanProduceTheData;
        json["warnings"] = new JsonArray([.. Warnings().Select(text => JsonValue.Create(text))]);
    }

    private static Marginal MarginalOf(Interval prior, double[] fractions)
    {
        var low = fractions.Quantile(0.025);
        var high = fractions.Quantile(0.975);
        var margin = (high - low) / 20;
        var edge = (low < margin, high > 1 - margin) switch
        {
            (true, _) => "lower",
            (_, true) => "upper",
            _ => null,
        };
        var isConstrained = high - low < WidestConstrained;
        return new(
            prior,
            prior.At(fractions.Median()),
            prior.At(low),
            prior.At(high),
            isConstrained,
            isConstrained ? edge : null
        );
    }

    private static PredictiveCheck Compare(
        DataSet dataSet,
        FitSummary summary,
        double observed,
        IEnumerable<double> simulated
    )
    {
        var (mean, spread) = simulated.Where(double.IsFinite).MeanStandardDeviation();
        return new(
            dataSet,
            summary,
            observed,
            mean,
            spread,
            (observed - mean) / double.Hypot(spread, summary.LeastError)
        );
    }
}
