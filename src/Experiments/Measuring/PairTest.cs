using MathNet.Numerics.Distributions;

namespace Chemotaxis.Experiments;

/// <summary>The steps of pairs at about one angle to the gradient.</summary>
/// <param name="Angle">In degrees, from 0 to 180.</param>
internal sealed record AngleBin(double Angle, double Steps, int Pairs, Estimate? Vx, Estimate? Vy);

/// <summary>The paper's test: whether a pair's velocity depends on its angle to the gradient.</summary>
internal sealed class PairTest
{
    private const int Bins = 12;
    private const double Level = 0.05,
        Power = 0.8;

    public PairTest(Scene scene)
    {
        var sums = new Jackknife(4);
        Jackknife[] bins = [.. Enumerable.Range(0, Bins).Select(_ => new Jackknife(3))];
        for (var group = 0; group < scene.Groups.Count; group++)
        {
            if (scene.Groups[group] is not [var a, var b] || scene.VelocityOf(group) is not { } velocity)
                continue;
            var doubled = scene.Groups.DoubledAngle(group);
            if (doubled == default)
                continue;
            // The hash of a long folds its halves together, so the two tracks must not simply be those halves.
            var pair = (long)scene.Movie.TrackOf[a] * scene.Movie.Tracks + scene.Movie.TrackOf[b];
            sums.Add(pair, 1, doubled.X, velocity.X, velocity.Dot(doubled));
            bins[(int)Math.Floor((Math.Atan2(doubled.Y, doubled.X) / Math.Tau + 1) * Bins) % Bins]
                .Add(pair, 1, velocity.X, velocity.Y);
        }
        Pairs = sums.Units;
        Drift = sums.Of(totals => PairFit.Of(totals).Drift);
        Anisotropy = sums.Of(totals => PairFit.Of(totals).Anisotropy);
        Shortfall = sums.Of(totals => PairFit.Of(totals).Drift - PairFit.Of(totals).Anisotropy);
        ByAngle =
        [
            .. bins.Select(
                    (bin, k) => new AngleBin((k + 0.5) * 180 / Bins, bin.Totals[0], bin.Units, bin.Mean(1), bin.Mean(2))
                )
                .Where(bin => bin.Steps > 0),
        ];
    }

    public int Pairs { get; }
    public Estimate? Drift { get; }
    public Estimate? Anisotropy { get; }

    /// <summary>The drift less the anisotropy, which is zero under collective guidance.</summary>
    public Estimate? Shortfall { get; }

    public IReadOnlyList<AngleBin> ByAngle { get; }

    public double? P => PValue(Anisotropy, Pairs);

    public double? PairsNeeded => Needed(Drift?.Value);

    /// <summary>Two-sided, by Student's t. Null without an error.</summary>
    public static double? PValue(Estimate? estimate, int units) =>
        estimate is { Error: { } error, Value: var value } && units > 1 && (error > 0 || value != 0)
            ? 2 * StudentT.CDF(0, 1, Math.Max(1, units - 2), -Math.Min(1e9, Math.Abs(value) / error))
            : null;

    /// <summary>The pairs, tracked as these were, with which the test would find an anisotropy of this size.</summary>
    public double? Needed(double? anisotropy)
    {
        if (Anisotropy?.Error is not { } error || anisotropy is not { } size || size == 0)
            return null;
        var noiseOfOne = error * error * Pairs / (size * size);
        static double Reach(double pairs) =>
            pairs > 1000
                ? Normal.InvCDF(0, 1, 1 - Level / 2) + Normal.InvCDF(0, 1, Power)
                : StudentT.InvCDF(0, 1, pairs - 2, 1 - Level / 2) + StudentT.InvCDF(0, 1, pairs - 2, Power);

        // Student's t asks for a few more than the normal distribution does, and the drift uses up one.
        var needed = Math.Max(3, Math.Floor(noiseOfOne * Math.Pow(Reach(double.PositiveInfinity), 2)));
        while (needed < 1e9 && needed - 1 < noiseOfOne * Math.Pow(Reach(needed), 2))
            needed++;
        return double.IsFinite(needed) ? needed : null;
    }
}
