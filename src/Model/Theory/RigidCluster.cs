namespace Chemotaxis.Model;

/// <summary>A symmetric 2 × 2 matrix that turns β τ ∇S into a rigid cluster's mean velocity.</summary>
/// <param name="Xx">The response along x to a gradient along x.</param>
/// <param name="Xy">The response across a gradient.</param>
/// <param name="Yy">The response along y to a gradient along y.</param>
public readonly record struct Mobility(double Xx, double Xy, double Yy)
{
    /// <summary>The average over orientations: half the trace.</summary>
    public double Mean => (Xx + Yy) / 2;

    internal Vec Times(Vec vector) => new(Xx * vector.X + Xy * vector.Y, Xy * vector.X + Yy * vector.Y);
}

/// <summary>What follows from the geometry of a cluster that keeps its shape.</summary>
public sealed class RigidCluster
{
    /// <summary>
    /// Analyses cells at these positions, which are in contact when closer than <paramref name="range"/>.
    /// </summary>
    public RigidCluster(IEnumerable<Vec> cells, double range = 1.2)
    {
        Vec[] positions = [.. cells];
        var centre = Vec.Mean(positions);
        foreach (ref var position in positions.AsSpan())
            position -= centre;
        var contacts = new Vec[positions.Length];
        foreach (
            var (a, b) in PairSearch.Within(positions, range).Where(pair => positions[pair.A] != positions[pair.B])
        )
        {
            var direction = (positions[a] - positions[b]) / (positions[a] - positions[b]).Length;
            contacts[a] = contacts[a] + direction;
            contacts[b] = contacts[b] - direction;
        }
        Positions = positions;
        Contacts = contacts;

        // Sums that cancel by symmetry leave rounding errors, which would otherwise pass for a preferred angle.
        double Sum(Func<Vec, Vec, double> term)
        {
            var sum = 0.0;
            for (var cell = 0; cell < positions.Length; cell++)
                sum += term(positions[cell], contacts[cell]);
            return Math.Abs(sum) > 1e-9 * positions.Length ? sum : 0;
        }

        Mobility = new(
            Sum((r, q) => q.X * r.X) / positions.Length,
            Sum((r, q) => q.X * r.Y) / positions.Length,
            Sum((r, q) => q.Y * r.Y) / positions.Length
        );
        Rotation = Sum((r, _) => r.LengthSquared) is > 0 and var inertia
            ? new Vec(Sum((r, q) => r.X * r.Cross(q)), Sum((r, q) => r.Y * r.Cross(q))) / inertia
            : default;
    }

    /// <summary>The cells, about their centre of mass.</summary>
    public IReadOnlyList<Vec> Positions { get; }

    /// <summary>Each cell's q: the sum of the unit vectors from its neighbours to it.</summary>
    public IReadOnlyList<Vec> Contacts { get; }

    /// <summary>M = (1/N) Σ q r.</summary>
    public Mobility Mobility { get; }

    /// <summary>The vector A in the mean angular velocity β τ A · ∇S.</summary>
    public Vec Rotation { get; }

    /// <summary>The turn at which the cluster comes to rest when β τ ∇S points along +x; null if A is zero.</summary>
    public double? StableAngle => Rotation == default ? null : PortableMath.AngleOf(new(Rotation.Y, Rotation.X));
}
