using System.Text;
using Chemotaxis.Campaigns;
using Chemotaxis.Experiments;

namespace Chemotaxis.Benchmarks;

/// <summary>How often <c>measure</c> and <c>fit</c> are right, over many seeded, simulated experiments.</summary>
internal static class Evidence
{
    private const int Experiments = 2000,
        Fits = 200;
    private const double Error = 0.5;

    private const string FitText = """
        [model]
        integrator = "stabilized"
        gradient = 0.05
        [fit]
        ranges = { tau = [0.5, 2], sigma = [0.5, 2], beta = [5, 40], position_error = ["0 um", "2 um"] }
        data = [{ tracks = "1", model = { cells = 1 } }, { tracks = "2", model = { cells = 2 } }]
        """;

    private static readonly TrackOptions Options = new(key => key);

    public static void PrintMeasures()
    {
        Console.WriteLine("| Cells | Pairs | Rejected at the 5% level |\n|---|---|---|");
        var alone = Model(2, ("gradient", 0.0025), ("beta", 0), ("beta0", 20), ("p0", 100));
        foreach (var pairs in (int[])[10, 30, 100])
            Console.WriteLine($"| Sense alone | {pairs} | {Rejected(alone, pairs)} |");
        foreach (var gradient in (double[])[0.025, 0.05, 0.1])
        {
            var guided = Model(2, ("gradient", gradient));
            var needed = (int)(new PairTest(Scene(guided, 5000, seed: 0)).PairsNeeded ?? 0);
            Console.WriteLine(
                $"| Guided together, gradient = {gradient} | {needed}, "
                    + $"as pairs_needed asks | {Rejected(guided, needed)} |"
            );
        }

        Console.WriteLine("\n| Of 100 lone cells | Truth | Mean estimate | Within two errors |\n|---|---|---|---|");
        var lone = Many(Experiments / 2, seed => new LoneCells(Scene(Model(1, ("p0", 10), ("dt", 0.0125)), 100, seed)));
        void Row(string name, double truth, Func<LoneCells, Estimate?> measured)
        {
            List<Estimate> found = [.. lone.Select(measured).OfType<Estimate>()];
            var covered = Share(found.Count(each => Math.Abs(each.Value - truth) <= 2 * each.Error), lone.Count);
            Console.WriteLine($"| {name} | {truth:G3} | {found.Average(each => each.Value):G3} | {covered} |");
        }
        Row("tau (min)", 20, each => each.Tau);
        Row("sigma (µm/min^1.5)", Scales.Default.Factor(Unit.NoiseStrength), each => each.Sigma);
        Row("position_error (µm)", Error, each => each.PositionError);
    }

    /// <summary>
    /// Each truth is drawn from the priors, where a right posterior's intervals hold it 95% of the time.
    /// </summary>
    public static void PrintFits()
    {
        var fits = Many(Fits, seed =>
        {
            var random = new Random(seed);
            double Between(double low, double high) => low + (high - low) * random.NextDouble();
            double[] truth = [Between(5, 40), Between(0, 0.1), Between(0.5, 2), Between(0.5, 2)];
            Footage Tracks(string cells) =>
                Film(
                    Model(
                        int.Parse(cells),
                        ("gradient", 0.05),
                        ("beta", truth[0]),
                        ("sigma", truth[2]),
                        ("tau", truth[3])
                    ),
                    30,
                    seed,
                    20 * truth[1]
                );
            var file = new InputFile("fit.toml", Encoding.UTF8.GetBytes($"seed = {seed}\n{FitText}"));
            var posterior = Run(FitFile.Read(file, (_, _, _) => file, (names, _) => Tracks(names.Single())));
            Console.Error.WriteLine(
                $"{seed} {string.Join(' ', posterior.Marginals.Zip(truth, (each, value) => $"{each.Low:G3}<{value:G3}<{each.High:G3}"))} {posterior.MisfitP:G2}"
            );
            return (Truth: truth, Posterior: posterior);
        });
        Console.WriteLine(
            "| Parameter | 95% intervals that hold the truth | Their mean width, of the range |\n|---|---|---|"
        );
        foreach (var (k, prior) in fits[0].Posterior.File.Priors.Index())
        {
            var found = fits.ConvertAll(fit => (Truth: fit.Truth[k], Marginal: fit.Posterior.Marginals[k]));
            var covered = found.Count(each => each.Marginal.Low <= each.Truth && each.Truth <= each.Marginal.High);
            var width = found.Average(each => each.Marginal.High - each.Marginal.Low) / (prior.To - prior.From);
            Console.WriteLine($"| {prior.Parameter} | {Share(covered, Fits)} | {100 * width:0}% |");
        }
        Console.WriteLine($"Said not to fit: {fits.Count(fit => !fit.Posterior.CanProduceTheData)} of {Fits}");
    }

    /// <summary>The rounds of a fit, simulated here and not by the runner. The rows are the same.</summary>
    private static Posterior Run(FitFile file)
    {
        var fit = new Fit(file);
        while (fit.Result is null)
            fit.Take(planned =>
                SimulatedMovies.Sum(
                    Simulate(new(planned.Point, file.Seed, Recording.Nothing), planned.Replicates, Tables.Movies),
                    planned.Replicates
                )
            );
        return fit.Result;
    }

    private static string Rejected(Point point, int pairs) =>
        Share(Many(Experiments, seed => new PairTest(Scene(point, pairs, seed)).P).Count(p => p < 0.05), Experiments);

    private static string Share(int count, int of) =>
        $"{100.0 * count / of:0.0} ± {100 * Math.Sqrt(count * (1 - (double)count / of)) / of:0.0}%";

    private static List<T> Many<T>(int count, Func<int, T> experiment) =>
        [.. Enumerable.Range(1, count).AsParallel().AsOrdered().Select(experiment)];

    /// <summary>For 30 frames, 5 min apart.</summary>
    private static Point Model(int cells, params (string, object)[] settings) =>
        Point.Of([
            ("cells", cells),
            ("integrator", "stabilized"),
            ("sample_every", 0.25),
            ("duration", 7.25),
            .. settings,
        ]);

    private static Scene Scene(Point point, int clusters, int seed) => new(Film(point, clusters, seed, Error), Options);

    private static Footage Film(Point point, int clusters, int seed, double error)
    {
        var noise = new MathNet.Numerics.Distributions.Normal(0, error, new Random(2 * seed + point.Cells));
        var spots = new RawSpots("simulated", "simulated") { LengthUnit = "um", TimeUnit = "min" };
        foreach (var row in Simulate(new(point, seed, new(0, Recording.All, [])), clusters, Tables.Cells).Rows)
        {
            if (row.Span is [var replicate, var t, var cell, var x, var y, ..])
                spots.Add(
                    new(
                        spots.Track($"{replicate}", $"{cell}"),
                        double.NaN,
                        20 * t,
                        new(20 * x + noise.Sample(), 20 * y + noise.Sample())
                    )
                );
        }
        return Footage.Of([spots], Options);
    }

    private static PointRows Simulate(SimulationSpec spec, int replicates, Recorder recorder)
    {
        var rows = new RowBuffer();
        var simulation = new Simulation(spec, replicates, rows);
        simulation.Begin(0);
        simulation.Advance();
        return new(recorder.Table, rows.Take().Where(block => block.Table == recorder.Table));
    }
}
