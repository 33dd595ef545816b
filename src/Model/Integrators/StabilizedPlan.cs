using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Model;

/// <summary>Chooses the stabilized integrator's step, damping and stages from a point's parameters.</summary>
internal static class StabilizedPlan
{
    public const int MostStages = 2000;

    /// <summary>The longest step that resolves the point's slow motions and divides the time between samples.</summary>
    public static double DefaultStep(Point point)
    {
        var tau = Math.Abs(Signal.PersistenceAtOrigin(point));
        var longest = Math.Min(tau / 20, point[Duration] / 20);
        if (point.Cells > 1)
        {
            var wander = 1.5 * point[Sigma] * Math.Sqrt(tau);
            // While bonds hold, only wandering turns the cluster. Otherwise no cell may jump across a contact in one step.
            longest = Math.Min(longest, BondsHold(point) ? 0.1 / wander : 0.05 * Math.Min(1, point[Parameters.Range] - 1) / (wander + Tension(point)));
        }
        var between = Math.Min(point[SampleEvery], point[Duration]);
        return longest > 0 ? between / Math.Ceiling(between / longest - 1e-9) : between;
    }

    /// <summary>Bonds that snap shut or are near breaking ring, and need more damping than ones that only stretch a little.</summary>
    public static double Damping(Point point) => IsCalm(point) ? 0.15 : 2;

    /// <summary>Springs that start far from rest relax faster than a long step can follow. Plain Euler steps take the first one for them.</summary>
    public static long SettlingSteps(Point point) => IsCalm(point) ? 0 : (long)Math.Ceiling(point[Dt] * Stiffness.FastestRate(point));

    /// <summary>The fewest stages that are stable; one more than <see cref="MostStages"/> if none are.</summary>
    public static int Stages(Point point)
    {
        // The margin covers the tension in the springs, and contacts that form later.
        var (needed, damping) = (point[Dt] * Stiffness.FastestRate(point) * (IsCalm(point) ? 1.1 : 1.5), Damping(point));
        var stages = (int)Math.Clamp(Math.Sqrt(needed / 2), 1, MostStages + 1);
        while (stages <= MostStages && Chebyshev.Reach(stages, damping) < needed) stages++;
        return stages;
    }

    /// <summary>Whether the springs stay clear of breaking and of collapsing.</summary>
    private static bool BondsHold(Point point, double shareOfAdhesion = 0.8)
    {
        if (!point.HasSprings || point[Parameters.Range] * point[Parameters.Range] > 3) return false;
        var jostling = 6 * point[Sigma] * Math.Sqrt(Math.Abs(Signal.PersistenceAtOrigin(point)));
        var squeeze = Signal.BetaTau(point, Signal.At(point, default).Level) < 0 ? Tension(point) : 0;
        return Tension(point) + jostling < shareOfAdhesion * point[Adhesion] && squeeze + jostling < 0.3 * point[Repulsion];
    }

    /// <summary>Whether the springs start at rest on the lattice, and would hold at twice their load.</summary>
    private static bool IsCalm(Point point) => point[Spacing] == 1 && point.Shape is not { IsNamed: false } && BondsHold(point, shareOfAdhesion: 0.4);

    /// <summary>The greatest β_i τ_i on the cluster's way. Contact inhibition puts just this tension on every bond.</summary>
    private static double Tension(Point point)
    {
        double At(double signal) => Math.Abs(Signal.BetaTau(point, signal));

        var (level, slope) = Signal.At(point, default);
        var speed = (1.5 * Math.Abs(Signal.BetaTau(point, 1) - Signal.BetaTau(point, 0)) + Math.Abs(point[P0])) * slope.Length;
        var way = new Vec(speed * point[Duration] + Math.Sqrt(point.Cells), 0);
        var highest = point.Value(Field) is "gaussian" ? At(point[S0]) : Math.Max(At(Signal.At(point, way).Level), At(Signal.At(point, way * -1).Level));
        return Math.Max(At(level), highest);
    }
}
