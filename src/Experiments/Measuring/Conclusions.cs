using System.Text.Json.Nodes;

namespace Chemotaxis.Experiments;

/// <summary>
/// What a measurement shows, in words and as JSON. With a control, it is the differences that are judged.
/// </summary>
internal sealed class Conclusions(Measurement data, Measurement? control)
{
    private const int FewestPairs = 5;
    private const double Level = 0.05;

    public Measurement Data => data;
    public Measurement? Control => control;

    private PairTest? ControlPairs => control?.Pairs is { Pairs: >= FewestPairs } enough ? enough : null;

    /// <summary>
    /// A control without enough pairs still shows how the stage drifts, by the velocity of all its cells.
    /// </summary>
    private Estimate? NetDrift =>
        control is null
            ? data.Pairs.Drift
            : Difference(data.Pairs.Drift, ControlPairs?.Drift ?? control.Indices.Velocity);

    /// <summary>The two are independent, so their variances add.</summary>
    public static Estimate? Difference(Estimate? a, Estimate? b) =>
        (a, b) is ({ } first, { } second)
            ? new(first.Value - second.Value, (first.Error, second.Error) is ({ } x, { } y) ? double.Hypot(x, y) : null)
            : null;

    /// <summary>Whether guidance is collective, in a plain sentence or two.</summary>
    public string Answer()
    {
        var pairs = data.Pairs;
        if (pairs.Pairs == 0)
            return "There are no pairs of cells, so these tracks cannot tell whether guidance is collective.";
        var other = ControlPairs;
        Estimate? Net(Func<PairTest, Estimate?> mean) =>
            other is null ? mean(pairs) : Difference(mean(pairs), mean(other));
        bool IsReal(Estimate? estimate) =>
            PairTest.PValue(estimate, Math.Min(pairs.Pairs, other?.Pairs ?? int.MaxValue)) < Level;

        var drift = NetDrift;
        var anisotropy = Net(test => test.Anisotropy);
        var shortfall = control is null
            ? pairs.Shortfall
            : Difference(pairs.Shortfall, other?.Shortfall ?? control.Indices.Velocity);
        var net = (control, other) switch
        {
            (null, _) => "",
            (_, null) => ", with the control's velocity taken off the drift",
            _ => " and less the control's",
        };
        var figures =
            $"The anisotropy is {Readable.Estimate(anisotropy)} µm/min beside a drift of {Readable.Estimate(drift)}, "
            + $"from {Readable.Count(pairs.Pairs, "pair")}{net}.";
        var needed = pairs.Needed(drift?.Value) * (other is null ? 1 : 2);
        var tooFew =
            needed > pairs.Pairs ? $"Too few pairs to tell: about {needed:N0} are needed." : "Too few pairs to tell.";
        if (pairs.Pairs < FewestPairs || anisotropy?.Error is null)
            return $"{tooFew} There {(pairs.Pairs == 1 ? "is" : "are")} {pairs.Pairs}.";
        if (IsReal(anisotropy) && IsReal(drift) && Math.Sign(anisotropy.Value.Value) != Math.Sign(drift?.Value ?? 0))
            return $"Pairs move fastest when they lie across the gradient, which neither theory predicts. {figures}";
        if (IsReal(anisotropy))
            return "A pair's velocity depends on its angle to the gradient, as collective guidance predicts. "
                + $"{figures}";
        if (IsReal(drift) && IsReal(shortfall))
            return "Pairs drift at the same velocity whatever their angle, "
                + $"as cells do that sense the gradient alone. {figures}";
        return IsReal(drift)
            ? $"{tooFew} {figures}"
            : $"{tooFew} They show no clear drift along the gradient. {figures}";
    }

    /// <summary>What could mislead.</summary>
    public IEnumerable<string> Warnings()
    {
        if (control is null && data.Indices.RayleighP < Level)
            yield return "The tracks are directed, but a drifting stage would look the same. "
                + "Add a movie without the gradient as --control.";
        Estimate? Net(Func<TrackIndices, Estimate?> mean) =>
            control is null ? mean(data.Indices) : Difference(mean(data.Indices), mean(control.Indices));
        var along = Net(indices => indices.Fmi);
        var across = Net(indices => indices.FmiAcross);
        if (along?.Value < -3 * along?.Error)
            yield return "The cells move down the gradient. Unless it repels them, check --toward.";
        else if (Math.Abs(across?.Value ?? 0) > Math.Max(3 * across?.Error ?? double.NaN, along?.Value ?? 0))
            yield return "The cells move more across the gradient than up it. Check --toward: "
                + "in most images y points down.";
        if (control?.Indices.RayleighP < Level)
            yield return "The control is directed too, perhaps by a drifting stage. Rely on the differences.";
        if (control is not null && Math.Abs(control.Scene.Interval / data.Scene.Interval - 1) > 0.01)
            yield return "The control has another frame interval, so its speed, fmi and directness are not comparable.";
        if (data.Indices.Parties < 10)
            yield return "The errors rest on only "
                + $"{Readable.Count(data.Indices.Parties, "independent track or group", "independent tracks or groups")}, and are rough.";
        else if (data.Indices.Parties < 0.8 * data.Scene.Movie.Tracks)
            yield return "Many cells move together. The errors allow for that, but rayleigh_p counts each track, "
                + "and is too small.";

        var (freed, alwaysLone, share) = data.Breakaways();
        static bool IsClear(Estimate? mean) => Math.Abs(mean?.Value ?? 0) > 2 * mean?.Error;
        var isConfirmed = IsClear(alwaysLone) && !IsClear(Difference(freed, alwaysLone));
        if (share >= 0.1 && IsClear(freed) && !isConfirmed)
            yield return $"{100 * share:0}% of the lone steps are by cells that broke away from a group, "
                + $"at {Readable.Estimate(freed)} µm/min up the gradient. "
                + "Such cells keep the polarity that they had, and can pass for lone chemotaxis. "
                + (
                    alwaysLone is null
                        ? "No cell was alone from the start."
                        : $"Cells that had touched none moved at {Readable.Estimate(alwaysLone)}."
                );
    }

    /// <summary>Lines of a campaign for what was measured; empty if nothing was.</summary>
    public string ModelLines()
    {
        if ((data.Lone.Tau, data.Lone.Sigma) is not ({ } tau, { } sigma))
            return "";
        var lines =
            $"[model]\ntau = \"{tau.Value:G3} min\"\nsigma = \"{sigma.Value:G3} um/min^1.5\"\nsample_every = "
            + $"\"{data.Scene.Interval:G6} min\"\n";
        var drift = NetDrift;
        if (!(PairTest.PValue(drift, data.Pairs.Pairs) < Level))
            return lines;

        // A pair's mean velocity is β τ ∇S times a quarter of its separation.
        const double perMillimetre = 1.25;
        var beta = 4 * drift?.Value / Scales.Default.Micrometres / tau.Value / (perMillimetre / 1000);
        return lines
            + "# If guidance is collective. Only the product of these two is measured, "
            + $"for cells 20 um across.\ngradient = \"{perMillimetre} /mm\"\nbeta = \"{beta:G3} um/min^2\"\n";
    }

    public string ToJson()
    {
        var json = JsonOf(data);
        json["answer"] = Answer();
        json["warnings"] = new JsonArray([.. Warnings().Select(text => JsonValue.Create(text))]);
        if (control is null)
            return json.ToJsonString();
        json["control"] = JsonOf(control);
        json["difference"] = Add([], data.Means.Zip(control.Means, (a, b) => (a.Name, Difference(a.Value, b.Value))));
        return json.ToJsonString();
    }

    private static JsonObject JsonOf(Measurement measured)
    {
        JsonObject json = new() { ["tracks"] = measured.Scene.Movie.Tracks, ["spots"] = measured.Scene.Movie.Spots };
        Add(json, measured.Means.Select(mean => (mean.Name, mean.Value)));
        json["rayleigh_p"] = measured.Indices.RayleighP;
        json["pairs"] = measured.Pairs.Pairs;
        json["pair_p"] = measured.Pairs.P;
        json["pairs_needed"] = measured.Pairs.PairsNeeded;
        return json;
    }

    private static JsonObject Add(JsonObject json, IEnumerable<(string Name, Estimate? Value)> means)
    {
        foreach (var (name, mean) in means)
        {
            json[name] = mean?.Value;
            json[name + "_se"] = mean?.Error;
        }
        return json;
    }
}
