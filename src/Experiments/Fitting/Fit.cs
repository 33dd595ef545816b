using System.Security.Cryptography;

namespace Chemotaxis.Experiments;

/// <summary>
/// Chooses what to simulate next, round by round. The first round covers the priors. Each later one covers a widened
/// posterior of the rounds before. A last, small one is drawn from the posterior itself, to show what the model
/// predicts. It is pure, so the same rows give the same posterior wherever and whenever they were computed.
/// </summary>
internal sealed class Fit
{
    private const int Draws = 2000,
        Predictions = 60,
        FewestWalkers = 400;

    /// <summary>The likelihood to this power is two and a half times as wide.</summary>
    private const double Widening = 0.16;

    private readonly FitFile file;
    private readonly StreamKey key;
    private readonly double[] observed;
    private readonly List<Trial> trials = [];
    private List<(double[] Place, PlannedPoint[] Experiments)> planned = [];
    private Surrogate? surrogate;
    private Ensemble? posterior;
    private int[] compared = [];

    public Fit(FitFile file)
    {
        this.file = file;
        key = StreamKey.Of(file.Seed, SHA256.HashData("fit"u8));
        observed = [.. file.DataSets.SelectMany(each => each.Observed)];
        var sampler = new Sampler(file.Seed, file.PerRound);
        Plan(
            Enumerable
                .Range(0, file.PerRound)
                .Select(k => file.Priors.Select((_, dimension) => sampler.Sobol(k, dimension)).ToArray())
        );
    }

    /// <summary>From 1.</summary>
    public int Round { get; private set; }

    public int Rounds => file.Rounds + 1;

    /// <summary>What this round is to simulate.</summary>
    public IReadOnlyList<PlannedPoint> Points => [.. planned.SelectMany(each => each.Experiments)];

    /// <summary>Null until the last round has been taken.</summary>
    public Posterior? Result { get; private set; }

    /// <summary>Why some parameters were not simulated; null if all were.</summary>
    public string? FirstRefusal { get; private set; }

    /// <summary>Takes this round's results, and plans the next.</summary>
    /// <param name="sumsOf">The sums over a point's movies; null if one of its trajectories failed.</param>
    public void Take(Func<PlannedPoint, MovieSums?> sumsOf)
    {
        double[] Summaries(PlannedPoint[] experiments) =>
            [.. file.DataSets.Zip(experiments).SelectMany(each => each.First.Summarize(sumsOf(each.Second) ?? new()))];

        List<Trial> latest = planned.ConvertAll(each => new Trial(each.Place, Summaries(each.Experiments)));
        if (posterior is not null && surrogate is not null)
        {
            var failed = trials.Count(trial => !IsWhole(trial));
            Result = new(
                file,
                posterior.Places,
                latest,
                new(posterior.LeastChiSquared, compared, trials.Count, failed)
            );
            return;
        }

        var nearby = Nearby(latest);
        trials.AddRange(latest);
        var fitted = Learn(nearby);
        var starts = nearby.Where(IsWhole).Select(trial => trial.Place).ToList();
        if (Round == file.Rounds)
        {
            posterior = new Ensemble(fitted.ChiSquared, starts, Draws, key, Round).CoolTo(1);
            Plan(Spread(posterior.Places, Predictions));
            return;
        }
        var cloud = new Ensemble(fitted.ChiSquared, starts, Math.Max(FewestWalkers, file.PerRound), key, Round).CoolTo(
            Widening
        );
        Plan(Spread(cloud.Places, file.PerRound));
    }

    private static IEnumerable<double[]> Spread(IReadOnlyList<double[]> places, int count) =>
        Enumerable.Range(0, count).Select(k => places[(int)((long)k * places.Count / count)]);

    private bool IsWhole(Trial trial) => compared.All(k => double.IsFinite(trial.Summaries[k]));

    /// <summary>
    /// The latest trials, and the earlier ones among them. Only their places decide, since choosing by outcome would
    /// hide noise.
    /// </summary>
    private List<Trial> Nearby(List<Trial> latest)
    {
        if (surrogate is not { } last)
            return latest;
        var farthest = latest.Max(trial => last.ChiSquared(trial.Place));
        return [.. trials.Where(trial => last.ChiSquared(trial.Place) <= farthest), .. latest];
    }

    /// <summary>
    /// A summary that many simulations lack, such as the velocity of fragments that never form, is left out.
    /// </summary>
    private Surrogate Learn(List<Trial> nearby)
    {
        var ran = nearby.FindAll(trial => Array.Exists(trial.Summaries, double.IsFinite));
        var mostFinite = Enumerable
            .Range(0, observed.Length)
            .Select(k => ran.Count(trial => double.IsFinite(trial.Summaries[k])))
            .ToList();
        compared = [.. Enumerable.Range(0, observed.Length).Where(k => mostFinite[k] > 0.4 * ran.Count)];
        double[] Compared(double[] all) => Array.ConvertAll(compared, k => all[k]);

        List<Trial> whole =
        [
            .. nearby.Where(IsWhole).Select(trial => trial with { Summaries = Compared(trial.Summaries) }),
        ];
        if (compared.Length == 0 || whole.Count < Surrogate.TermsFor(file.Priors.Count) + compared.Length + 10)
            throw new RunFailedException(
                $"In round {Round}, too few simulated experiments could be measured: their trajectories failed, "
                    + "or their clusters fell apart. "
                    + "Narrow the ranges, lower dt, or raise simulations under [fit]."
            );
        double[] leastErrors =
        [
            .. file.DataSets.SelectMany(each => each.Summaries).Select(summary => summary.LeastError),
        ];
        surrogate = new(file.Priors, whole, Compared(observed), Compared(leastErrors));
        return surrogate;
    }

    /// <summary>Parameters that break a rule of the model are passed over, unless most do.</summary>
    private void Plan(IEnumerable<double[]> places)
    {
        Round++;
        planned = [];
        var refused = 0;
        foreach (var (k, place) in places.Index())
        {
            double[] values = [.. file.Priors.Zip(place, (prior, fraction) => prior.At(fraction))];
            var take = (Round * Math.Max(file.PerRound, Predictions) + k) * file.DataSets.Count;
            try
            {
                planned.Add((place, [.. file.DataSets.Select((each, index) => each.Experiment(values, take + index))]));
            }
            catch (Exception fault) when (fault is BadInputException or InvalidPointException)
            {
                FirstRefusal ??= fault.Message;
                refused++;
            }
        }
        if (refused > planned.Count)
            throw new BadInputException($"Most values in the ranges cannot be simulated. {FirstRefusal}");
    }
}
