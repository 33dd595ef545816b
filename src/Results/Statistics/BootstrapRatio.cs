using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Chemotaxis.Results;

/// <summary>How often each resample draws one trajectory.</summary>
/// <remarks>This is the Poisson bootstrap. Unlike drawing with replacement, it needs no second pass.</remarks>
internal sealed class BootstrapDraws
{
    public const int Resamples = 256;

    /// <summary>Poisson(1) in 256ths, as a table from a random byte to a count.</summary>
    private static readonly double[] CountOfByte =
    [
        .. new[] { 94, 94, 47, 16, 4, 1 }.SelectMany((share, times) => Enumerable.Repeat((double)times, share)),
    ];

    public double[] Counts { get; } = new double[Resamples];
    public int Replicate { get; private set; } = -1;

    [MethodImpl(Jit.Hot)]
    public void MoveTo(int replicate)
    {
        if (replicate == Replicate)
            return;
        Replicate = replicate;
        for (var k = 0; k < Resamples; k += 16)
        {
            var (low, high) = new StreamKey(1, 2).Bits(replicate, Purpose.Bootstrap, k);
            for (var part = 0; part < 8; part++)
            {
                Counts[k + part] = CountOfByte[(byte)(low >> (8 * part))];
                Counts[k + 8 + part] = CountOfByte[(byte)(high >> (8 * part))];
            }
        }
    }
}

/// <summary>
/// A ratio of two sums, with an error from resampling whole trajectories. A trajectory's terms must come together.
/// </summary>
internal sealed class BootstrapRatio
{
    private readonly double[] numerators = new double[BootstrapDraws.Resamples];
    private readonly double[] denominators = new double[BootstrapDraws.Resamples];
    private int lastReplicate = -1;
    private double numerator;

    public double Denominator { get; private set; }
    public int Trajectories { get; private set; }
    public Estimate Estimate => new(numerator / Denominator, Spread());

    public void Add(BootstrapDraws draws, double above, double below)
    {
        AddTimes(numerators, draws.Counts, above);
        AddTimes(denominators, draws.Counts, below);
        numerator += above;
        Denominator += below;
        if (draws.Replicate != lastReplicate)
            Trajectories++;
        lastReplicate = draws.Replicate;
    }

    [MethodImpl(Jit.Hot)]
    private static void AddTimes(Span<double> sums, ReadOnlySpan<double> counts, double value)
    {
        var target = MemoryMarshal.Cast<double, Vector<double>>(sums);
        var source = MemoryMarshal.Cast<double, Vector<double>>(counts);
        for (var k = 0; k < source.Length; k++)
            target[k] += source[k] * value;
    }

    private double? Spread()
    {
        double[] ratios =
        [
            .. numerators.Zip(denominators).Where(sums => sums.Second != 0).Select(sums => sums.First / sums.Second),
        ];
        if (ratios.Length < 2)
            return null;
        var mean = ratios.Average();
        return Math.Sqrt(ratios.Sum(ratio => (ratio - mean) * (ratio - mean)) / (ratios.Length - 1));
    }
}
