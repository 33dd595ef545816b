namespace Chemotaxis.Model;

/// <summary>
/// Tries a typed model's time step on a short trajectory, since nobody can work out its limit by hand.
/// </summary>
internal static class StepProbe
{
    private const int Looks = 8;

    /// <summary>Both Euler's and Heun's method are unstable once the step times the fastest rate passes this.</summary>
    private const double Stable = 2;

    /// <summary>How far a loose cell may fly in one stabilized step, within which it keeps its last contacts.</summary>
    private const double LongestFlight = 0.3;

    /// <summary>A warning with a step that would do for all the points tried; null if theirs do.</summary>
    public static string? Warning(IEnumerable<Point> points)
    {
        var troubles = Trials.Among(points).Select(point => Try(point.InDouble)).OfType<Trouble>();
        return troubles.MinBy(trouble => trouble.Step) is { } worst
            ? FormattableString.Invariant(
                $"dt = {worst.Dt:G3} {worst.Cause}. dt = {PointRules.RoundDown(worst.Step)} would do."
            )
            : null;
    }

    private static Trouble? Try(Point point)
    {
        var steps = Trials.StepsOf(point, Looks);
        return (point.IsStabilized ? TryStabilized(point, steps) : TryEuler(point, steps))
            ?? TryShorterSteps(point, steps);
    }

    private static Trouble? TryEuler(Point point, long steps)
    {
        var dt = point[Parameters.Dt];
        var step = dt;
        // The pilot itself must be stable, or it would measure its own explosion.
        for (var attempt = 0; attempt < 6; attempt++)
        {
            var trial = point.Unchecked(Parameters.Dt, step);
            var fastest = Trials
                .Watch(trial, steps, Looks)
                .Select(pilot => pilot.FastestRate())
                .FirstOrDefault(rate => rate * step > Stable);
            if (fastest == 0 || !double.IsFinite(fastest))
                break;
            step = Math.Max(1 / fastest, step / 100);
        }
        return step < dt ? new(dt, step, "is unstable for these equations, in a trial") : null;
    }

    private static Trouble? TryStabilized(Point point, long steps)
    {
        var dt = point[Parameters.Dt];
        var substeps = TypedStabilizedIntegrator.SubstepsOf(point);
        foreach (var pilot in Trials.Watch(point, steps, Looks))
        {
            // Below this dt, a half step is short enough whatever its substeps are.
            var fastest = pilot.FastestRate();
            if (fastest * dt / 2 / substeps > Stable && double.IsFinite(fastest))
                return new(dt, 1 / fastest, "is unstable for variables that speed up after the start, in a trial");
            var speed = SpeedOfLooseCells(pilot.Particles, point);
            if (speed * dt > LongestFlight)
                return new(dt, LongestFlight / 3 / speed, "is too long for cells that break away, in a trial");
        }
        return null;
    }

    /// <summary>
    /// Stiffness can arise and blow up between two looks. A shorter step that survives shows the cause.
    /// </summary>
    private static Trouble? TryShorterSteps(Point point, long steps)
    {
        var looksSurvived = Trials.Watch(point, steps, Looks).Count();
        if (looksSurvived is 0 or > Looks)
            return null;
        var dt = point[Parameters.Dt];
        foreach (var parts in (int[])[4, 16, 64])
        {
            var pilot = new Pilot(point.Unchecked(Parameters.Dt, dt / parts));
            pilot.AdvanceTo(parts * (steps * looksSurvived / Looks));
            if (pilot.Outcome == Outcome.Ok)
                return new(dt, dt / parts / 4, "failed in a trial that a shorter step survived");
        }
        return null;
    }

    private static double SpeedOfLooseCells(ParticleData particles, Point point)
    {
        var positions = new Vec[point.Cells];
        particles.ReadPositions(0, positions);
        if (new Fragments(point.Cells, point[Parameters.Range]).Find(positions).Count == 1)
            return 0;
        return Enumerable
            .Range(0, point.Cells)
            .Select(cell => particles.SlotOf(0, cell))
            .Max(slot => particles[slot].Polarity[slot.Lane].Length);
    }

    private sealed record Trouble(double Dt, double Step, string Cause);
}
