using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Model;

/// <summary>
/// What simulations must have in common to share a vector: everything but the numbers of the signal and of the
/// polarity, which the kernels hold for each lane. Sharing changes no bit.
/// </summary>
internal sealed class LaneKind : IEquatable<LaneKind>
{
    private static readonly Parameter[] OfEachLane =
    [
        S0,
        Gradient,
        SourceX,
        SourceY,
        SourceWidth,
        Tau,
        Sigma,
        Beta,
        Beta0,
        P0,
    ];
    private static readonly Parameter[] Common = [.. BuiltIn.Except(OfEachLane)];

    private readonly SimulationSpec spec;
    private readonly (int Stages, double Damping, long ShortSteps) plan;

    private LaneKind(SimulationSpec spec)
    {
        this.spec = spec;
        var point = spec.Point;
        // Zero short steps stands for a point whose contacts are not watched.
        if (point.IsStabilized)
            plan = (
                StabilizedPlan.Stages(point),
                StabilizedPlan.Damping(point),
                StabilizedPlan.WatchesContacts(point) ? StabilizedPlan.ShortSteps(point) : 0
            );
    }

    public static int Lanes => Wide.Count;

    /// <summary>
    /// Null for what cannot share: typed models, anything that records more than its row, and large clusters.
    /// </summary>
    public static LaneKind? Of(SimulationSpec spec) =>
        spec is { Point: { Model.Typed: null, Camera: null } }
        && spec.Recording == Recording.Nothing
        && Tiling.Of(spec.Point).Size > 1
            ? new(spec)
            : null;

    public bool Equals(LaneKind? other) =>
        other is not null
        && (spec.Seed, plan) == (other.spec.Seed, other.plan)
        && Array.TrueForAll(Common, parameter =>
            Equals(spec.Point.Value(parameter), other.spec.Point.Value(parameter))
        );

    public override bool Equals(object? obj) => Equals(obj as LaneKind);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(plan);
        foreach (var parameter in Common)
            hash.Add(spec.Point.Value(parameter));
        return hash.ToHashCode();
    }
}
