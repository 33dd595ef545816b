namespace Chemotaxis.Model;

/// <summary>
/// A stage moves each cell by <paramref name="Momentum"/> × its last move + <paramref name="Time"/> × its velocity.
/// </summary>
internal readonly record struct Stage(double Momentum, double Time);

/// <summary>
/// The damped first-order Runge-Kutta-Chebyshev method (Verwer, Applied Numerical Mathematics 22, 1996).
/// Its stable step grows as the square of the number of stages, while its cost grows only as that number.
/// </summary>
internal static class Chebyshev
{
    public static Stage[] Stages(int count, double damping, double dt)
    {
        var (w0, w1) = Weights(count, damping);
        var stages = new Stage[count];
        stages[0] = new(0, dt * w1 / w0);
        var before = 1.0;
        var last = w0;
        for (var k = 1; k < count; k++)
        {
            var next = 2 * w0 * last - before;
            stages[k] = new(before / next, 2 * dt * w1 * last / next);
            before = last;
            last = next;
        }
        return stages;
    }

    /// <summary>The greatest product of step and relaxation rate that stays stable.</summary>
    public static double Reach(int count, double damping)
    {
        var (w0, w1) = Weights(count, damping);
        return (1 + w0) / w1;
    }

    /// <summary>w0 and w1 = T(w0)/T′(w0), for the Chebyshev polynomial T of this degree.</summary>
    private static (double, double) Weights(int degree, double damping)
    {
        var w0 = 1 + damping / ((double)degree * degree);
        var before = 1.0;
        var value = w0;
        var slopeBefore = 0.0;
        var slope = 1.0;
        for (var k = 1; k < degree; k++)
        {
            var next = 2 * w0 * value - before;
            var nextSlope = 2 * value + 2 * w0 * slope - slopeBefore;
            before = value;
            value = next;
            slopeBefore = slope;
            slope = nextSlope;
        }
        return (w0, value / slope);
    }
}
