using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Chemotaxis.Experiments;

/// <summary>
/// The persistence and noise of cells that touch no other. The covariances of their frame-to-frame velocities, less
/// each file's drift, are fitted with those of an Ornstein-Uhlenbeck velocity that is averaged over a frame and seen
/// with an error. That leaves no bias from the frame interval, the error or a steady drift.
/// </summary>
internal sealed class LoneCells
{
    private const int MostLags = 64,
        FewestLags = 4,
        FewestSteps = 20,
        MostBlocks = 50;

    /// <summary>
    /// The persistence is sought between these, in frames. Outside them the covariances hardly change with it.
    /// </summary>
    private const double Shortest = 0.1,
        Longest = 2000;

    private readonly int files;

    public LoneCells(Scene scene)
    {
        files = scene.Footage.Files.Count;
        var sums = Covariances(scene);
        var totals = sums.Totals;
        Steps = totals[0];
        if (Steps < FewestSteps || totals[4] == 0)
            return;
        Spread = Math.Sqrt(totals[1] / Steps) / scene.Interval;

        // Lags beyond two persistence times add more noise than knowledge.
        var lags = (int)Math.Clamp(2 * Fit(totals, MostLags).Persistence, FewestLags, MostLags);
        PositionError = sums.Of(rest => Math.Sqrt(Fit(rest, lags).SquaredError));
        var tau = sums.Of(rest => Fit(rest, lags).Persistence * scene.Interval);
        var best = Fit(totals, lags);
        var isResolved =
            best.Variance > 0 && best.Persistence is > 2 * Shortest and < Longest / 2 && tau?.Error < tau?.Value / 2;
        if (!isResolved)
            return;
        Tau = tau;
        Sigma = sums.Of(rest => Fit(rest, lags).Sigma(scene.Interval));
    }

    public double Steps { get; }

    /// <summary>Of the frame-to-frame velocity along one axis, as measured.</summary>
    public double? Spread { get; }

    /// <summary>Null where the data cannot tell it to within a half.</summary>
    public Estimate? Tau { get; }

    public Estimate? Sigma { get; }
    public Estimate? PositionError { get; }

    /// <summary>
    /// For each lag, a count and a sum of products of steps along one axis. Whole tracks are dealt to blocks.
    /// </summary>
    private static Jackknife Covariances(Scene scene)
    {
        var movie = scene.Movie;
        bool IsLoneStep(int spot) => scene.Groups.SizeAt(spot) == 1 && movie.GoesOn(spot, 1);
        Vec Step(int spot) => movie.Positions[spot + 1] - movie.Positions[spot];
        int FileOf(int spot) => scene.Footage.Names[movie.TrackOf[spot]].File;

        var drifts = new (Vec Sum, int Count)[scene.Footage.Files.Count];
        foreach (var spot in Enumerable.Range(0, movie.Spots).Where(IsLoneStep))
            drifts[FileOf(spot)] = (drifts[FileOf(spot)].Sum + Step(spot), drifts[FileOf(spot)].Count + 1);

        var sums = new Jackknife(2 * (MostLags + 1));
        List<Vec> run = [];
        var tracksSeen = 0;
        var lastTrack = -1;
        for (var spot = 0; spot < movie.Spots; spot++)
        {
            if (IsLoneStep(spot))
            {
                run.Add(Step(spot) - drifts[FileOf(spot)].Sum / drifts[FileOf(spot)].Count);
                continue;
            }
            if (run.Count == 0)
                continue;
            tracksSeen += movie.TrackOf[spot] == lastTrack ? 0 : 1;
            lastTrack = movie.TrackOf[spot];
            AddProducts(CollectionsMarshal.AsSpan(run), sums[tracksSeen % MostBlocks]);
            run.Clear();
        }
        return sums;
    }

    [MethodImpl(Jit.Hot)]
    private static void AddProducts(ReadOnlySpan<Vec> steps, double[] sums)
    {
        for (var lag = 0; lag <= MostLags && lag < steps.Length; lag++)
        {
            var products = 0.0;
            for (var k = lag; k < steps.Length; k++)
                products += steps[k].Dot(steps[k - lag]);
            sums[2 * lag] += steps.Length - lag;
            sums[2 * lag + 1] += products / 2;
        }
    }

    /// <summary>Least squares, weighted by the counts. For a given persistence, the other two enter linearly.</summary>
    private Motion Fit(ReadOnlySpan<double> totals, int lags)
    {
        var sums = totals[..(2 * lags + 2)].ToArray();
        double Misfit(double logarithm) => At(Math.Exp(logarithm), sums).Misfit;

        const int trials = 40;
        var spacing = Math.Log(Longest / Shortest) / trials;
        var coarse = Enumerable.Range(0, trials + 1).Select(k => Math.Log(Shortest) + k * spacing).MinBy(Misfit);
        var isInside = Misfit(coarse) < Misfit(coarse - spacing) && Misfit(coarse) < Misfit(coarse + spacing);
        var fine = isInside
            ? MathNet.Numerics.FindMinimum.OfScalarFunctionConstrained(Misfit, coarse - spacing, coarse + spacing)
            : coarse;
        return At(Math.Exp(fine), sums);
    }

    private Motion At(double persistence, double[] sums)
    {
        var h = 1 / persistence;
        var memory = Math.Exp(-h);
        // Taking out a drift that was measured on the same steps lowers every covariance by that drift's variance.
        var lostToDrift = Math.Min(0.5, files * 2 * persistence / sums[0]);
        double mm = 0,
            me = 0,
            ee = 0,
            my = 0,
            ey = 0;
        for (var lag = 0; 2 * lag < sums.Length; lag++)
        {
            var ofMotion =
                (lag == 0 ? 2 * (h - 1 + memory) : Math.Pow(1 - memory, 2) * Math.Pow(memory, lag - 1)) / (h * h)
                - lostToDrift;
            var ofError = lag switch
            {
                0 => 2,
                1 => -1,
                _ => 0,
            };
            var count = sums[2 * lag];
            mm += count * ofMotion * ofMotion;
            me += count * ofMotion * ofError;
            ee += count * ofError * ofError;
            my += ofMotion * sums[2 * lag + 1];
            ey += ofError * sums[2 * lag + 1];
        }
        var squaredError = Math.Max(0, (ey * mm - my * me) / (ee * mm - me * me));
        var variance = (my - me * squaredError) / mm;
        return new(persistence, variance, squaredError, Misfit: -variance * my - squaredError * ey);
    }

    /// <param name="Persistence">In frames.</param>
    /// <param name="Variance">Of the true velocity along an axis, in micrometres for each frame, squared.</param>
    /// <param name="Misfit">The sum of squares, less a constant.</param>
    private readonly record struct Motion(double Persistence, double Variance, double SquaredError, double Misfit)
    {
        public double Sigma(double interval) => Math.Sqrt(Variance / Persistence / Math.Pow(interval, 3));
    }
}
