using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Model;

/// <summary>Chooses the stabilized integrator's step, damping and stages from a point's parameters.</summary>
/// <remarks>
/// The factors here are rules of thumb, and not derived bounds. With them, means agree with Euler's scheme within 0.5%
/// over the cases of <c>benchmarks/Accuracy.cs</c>. They enter the default dt, and so the ids: they must not change.
/// </remarks>
internal static class StabilizedPlan
{
    public const int MostStages = 2000;

    /// <summary>The longest step that resolves the point's slow motions and divides the time between samples.</summary>
    public static double DefaultStep(Point point)
    {
        var longest = point.Model.Typed is { } typed ? LongestStep(point, typed) : LongestStep(point);
        var between = Math.Min(point[SampleEvery], point[Duration]);
        return longest > 0 ? between / Math.Max(1, Math.Ceiling(between / longest - 1e-9)) : between;
    }

    /// <summary>
    /// Typed equations tell little in advance. What this step is too long for is divided as it comes.
    /// </summary>
    private static double LongestStep(Point point, TypedModel typed)
    {
        var longest = Math.Min(point[Tau], point[Duration]) / 20;
        if (point.Cells > 1)
            longest = Math.Min(longest, 0.1 / (1.5 * Jitter(point)));
        var fixedValues = Interpreter.Of(point);
        var frequencies = typed.Frequencies.Select(node => Math.Abs(fixedValues.ValueOf(node))).Where(double.IsFinite);
        return frequencies.Aggregate(longest, (step, frequency) => Math.Min(step, 0.1 / frequency));
    }

    private static double LongestStep(Point point)
    {
        var tau = Math.Abs(Signal.PersistenceAtOrigin(point));
        var wander = 1.5 * Jitter(point);
        var longest = Math.Min(tau, point[Duration]) / 20;
        if (point.Cells > 1)
        {
            // While bonds hold, cells only wander. Once they break, cells fly off with all the polarity that was
            // pulling at them.
            var stride = point.Model.Forces.MakesBonds ? 0.1 : 0.1 * Math.Min(1, point[Parameters.Range] - 1);
            longest = Math.Min(
                longest,
                stride / (BondsHold(point, shareOfAdhesion: 0.8) ? wander : wander + Tension(point))
            );
        }
        // Nor may the cluster cross much of a narrow source in one step.
        if (point.Value(SourceWidth) is double width)
            longest = Math.Min(longest, 0.1 * width / (wander + Responsiveness(point) * Math.Abs(point[S0]) / width));
        return longest;
    }

    /// <summary>Whether bonds can form or break, so that each step must look out for it.</summary>
    public static bool WatchesContacts(Point point) =>
        point.Model.Typed is { } typed
            ? point.Cells > 1 || typed.Replaces("push")
            : point.Model.Forces.MakesBonds && point.Cells > 1 && !(IsRelaxed(point) && Start.IsBraced(point));

    /// <summary>Springs that start strained or are near breaking need more damping, or they ring.</summary>
    public static double Damping(Point point) => IsRelaxed(point) ? 0.15 : 2;

    /// <summary>
    /// The plain steps that stand in for one long step: stable, and too short for a loose cell to go more than 0.004.
    /// </summary>
    public static long ShortSteps(Point point) =>
        (long)Math.Clamp(Math.Ceiling(point[Dt] * Math.Max(FastestRate(point) / 1.5, Tension(point) / 0.004)), 1, 1e7);

    /// <summary>The fewest stages that are stable; one more than <see cref="MostStages"/> if none are.</summary>
    public static int Stages(Point point)
    {
        var needed = point[Dt] * FastestRate(point);
        var damping = Damping(point);
        var stages = (int)Math.Clamp(Math.Sqrt(needed / 2), 1, MostStages + 1);
        while (stages <= MostStages && Chebyshev.Reach(stages, damping) < needed)
            stages++;
        return stages;
    }

    /// <summary>
    /// Whether contacts, though they can change, seldom do: the cells start bonded, and tension keeps them apart.
    /// </summary>
    public static bool KeepsItsShape(Point point) =>
        point[Spacing] < point[Parameters.Range]
        && point.Shape is not { IsNamed: false }
        && BondsHold(point, shareOfAdhesion: 0.8)
        && Tension(point) > 8 * Jitter(point);

    /// <summary>
    /// A cluster whose contacts change may close up into the stiffest shape. The margin covers the springs' tension.
    /// </summary>
    private static double FastestRate(Point point)
    {
        if (point.Cells == 1)
            return 0;
        return 1.1
            * (
                WatchesContacts(point)
                    ? SpringStiffness.FastestRateOfAnyShape(point)
                    : point.Model.Forces.FastestRate(point)
            );
    }

    /// <summary>Whether the springs start at rest on the lattice, and would hold at twice their load.</summary>
    private static bool IsRelaxed(Point point) =>
        point[Spacing] == 1 && point.Shape is not { IsNamed: false } && BondsHold(point, shareOfAdhesion: 0.4);

    /// <summary>Whether the springs stay clear of breaking and of collapsing.</summary>
    private static bool BondsHold(Point point, double shareOfAdhesion)
    {
        if (point.Model.Typed is not null)
            return false;
        if (!point.Model.Forces.MakesBonds || point[Parameters.Range] * point[Parameters.Range] > 3)
            return false;
        var tension = Tension(point);
        var jostling = 6 * Jitter(point);
        var squeeze = Signal.BetaTau(point, Signal.At(point, default).Level) < 0 ? tension : 0;
        return tension + jostling < shareOfAdhesion * point[Adhesion] && squeeze + jostling < 0.2 * point[Repulsion];
    }

    /// <summary>
    /// The greatest β_i τ_i on the cluster's way. Contact inhibition puts just this tension on every bond.
    /// </summary>
    private static double Tension(Point point)
    {
        // For typed equations, that of the rigid preset has to stand in.
        if (point.Model.Typed is not null)
            return 20;
        double At(double x) => Math.Abs(Signal.BetaTau(point, Signal.At(point, new(x, 0)).Level));
        if (point.Value(Field) is "gaussian")
            return Math.Max(At(0), Math.Abs(Signal.BetaTau(point, point[S0])));
        var radius = Math.Sqrt(point.Cells);
        var way = Responsiveness(point) * Signal.At(point, default).Slope.Length * point[Duration] + radius;
        var greatest = Math.Max(At(way), At(-way));
        // An exponential signal has no bound, but the way ends where the springs tear.
        return point.Value(Field) is "exponential" && point.Model.Forces.MakesBonds && point[Beta] > 0
            ? Math.Min(greatest, Math.Max(2 * point[Adhesion], Math.Max(At(radius), At(-radius))))
            : greatest;
    }

    /// <summary>The greatest speed of a cluster for each unit of slope. No mobility passes 3/2.</summary>
    private static double Responsiveness(Point point) =>
        1.5 * Math.Abs(Signal.BetaTauPerSignal(point)) + Math.Abs(point[P0]);

    /// <summary>The spread of a polarity about its mean.</summary>
    private static double Jitter(Point point) =>
        ((double?)point.Value(Sigma) ?? 1) * Math.Sqrt(Math.Abs(Signal.PersistenceAtOrigin(point)));
}
