namespace Chemotaxis.Model;

/// <summary>
/// A point's times as whole steps. Samples fall every <see cref="Stride"/> steps, one of them on the end of the
/// burn-in.
/// </summary>
internal readonly record struct TimeGrid(double Dt, long Steps, long BurnIn, long Stride)
{
    public static TimeGrid Of(Point point)
    {
        var dt = point[Parameters.Dt];
        var steps = Whole(point[Parameters.Duration] / dt);
        return new TimeGrid(dt, steps, Whole(point[Parameters.BurnIn] / dt), 1).Every(point[Parameters.SampleEvery]);
    }

    /// <summary>The samples that enter the time averages.</summary>
    public long AveragedSamples => (Steps - BurnIn) / Stride + 1;

    public long Samples => AveragedSamples + BurnIn / Stride;

    public TimeGrid Every(double time) => this with { Stride = Math.Clamp(Whole(time / Dt), 1, Steps + 1) };

    public bool IsSample(long step) => (step - BurnIn) % Stride == 0;

    /// <summary>The first sample after this step, or else the last step.</summary>
    public long NextStop(long step) => Math.Min(Steps, step + Stride - ((step - BurnIn) % Stride + Stride) % Stride);

    /// <summary>Divides where it can, because 1500 / 10000.0 is 0.15 and 1500 × 0.0001 may not be.</summary>
    public double Time(long step)
    {
        var perUnit = Math.Round(1 / Dt);
        return 1 / perUnit == Dt ? step / perUnit : step * Dt;
    }

    private static long Whole(double steps) => (long)Math.Round(steps, MidpointRounding.AwayFromZero);
}
