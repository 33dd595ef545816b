namespace Chemotaxis.Experiments;

/// <summary>
/// Draws from a likelihood under a flat prior, by sequential Monte Carlo. The walkers are cooled in stages, and move by
/// the differences between others (ter Braak's differential evolution), which follows any slanted ridge.
/// </summary>
internal sealed class Ensemble
{
    private const int SweepsPerStage = 8,
        LastSweeps = 40,
        MostStages = 40;

    private readonly Func<double[], double> chiSquared;
    private readonly StreamKey key;
    private readonly int stream;
    private Walker[] walkers;
    private int drawn;

    /// <param name="starts">Places at which the likelihood is not zero.</param>
    /// <param name="stream">Gives it random numbers of its own.</param>
    public Ensemble(
        Func<double[], double> chiSquared,
        IReadOnlyList<double[]> starts,
        int count,
        StreamKey key,
        int stream
    )
    {
        this.chiSquared = chiSquared;
        this.key = key;
        this.stream = stream;
        walkers =
        [
            .. Enumerable
                .Range(0, count)
                .Select(k => starts[k % starts.Count])
                .Select(place => new Walker(place, chiSquared(place))),
        ];
    }

    public IReadOnlyList<double[]> Places => Array.ConvertAll(walkers, walker => walker.Place);
    public double LeastChiSquared => walkers.Min(walker => walker.ChiSquared);

    /// <param name="power">Of the likelihood: 1 for the posterior, and 1/4 for a cloud twice as wide.</param>
    public Ensemble CoolTo(double power)
    {
        var reached = 0.0;
        for (var stage = 0; stage < MostStages && reached < power; stage++)
        {
            var step = power - reached;
            while (stage < MostStages - 1 && EffectiveShare(Weights(step)) < 0.5)
                step /= 2;
            Resample(Weights(step));
            reached = Math.Min(power, reached + step);
            Move(reached, SweepsPerStage);
        }
        Move(power, LastSweeps);
        return this;
    }

    private static double EffectiveShare(double[] weights) =>
        weights.Sum() * weights.Sum() / weights.Sum(weight => weight * weight) / weights.Length;

    private double[] Weights(double power)
    {
        var least = LeastChiSquared;
        return Array.ConvertAll(walkers, walker =>
            PortableMath.Exp(Math.Max(-600, -power * (walker.ChiSquared - least) / 2))
        );
    }

    /// <summary>Systematic resampling.</summary>
    private void Resample(double[] weights)
    {
        var spacing = weights.Sum() / weights.Length;
        var owed = Uniform() * spacing;
        var chosen = 0;
        var kept = new Walker[walkers.Length];
        for (var k = 0; k < kept.Length; k++, owed += spacing)
        {
            for (; owed >= weights[chosen] && chosen < weights.Length - 1; chosen++)
                owed -= weights[chosen];
            kept[k] = walkers[chosen];
        }
        walkers = kept;
    }

    private void Move(double power, int sweeps)
    {
        for (var turn = 0; turn < sweeps * walkers.Length; turn++)
        {
            var walker = walkers[turn % walkers.Length];
            var a = walkers[(int)(Uniform() * walkers.Length)].Place;
            var b = walkers[(int)(Uniform() * walkers.Length)].Place;
            // Short steps get around bends, and long ones reach other modes.
            var scale = Uniform();
            var place = new double[a.Length];
            for (var k = 0; k < place.Length; k++)
                place[k] = walker.Place[k] + scale * (a[k] - b[k]);
            var proposed = new Walker(place, chiSquared(place));
            if (-2 * PortableMath.Log(1 - Uniform()) > power * (proposed.ChiSquared - walker.ChiSquared))
                walkers[turn % walkers.Length] = proposed;
        }
    }

    private double Uniform() => key.Uniform(stream, Purpose.Posterior, drawn++);

    private readonly record struct Walker(double[] Place, double ChiSquared);
}
