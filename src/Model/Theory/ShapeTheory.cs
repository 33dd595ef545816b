namespace Chemotaxis.Model;

/// <summary>
/// All that the theory of rigid clusters says about a point's starting shape, at unit spacing and turned by its angle.
/// </summary>
/// <param name="Cluster">
/// Null for a lone cell, and where the outer layer is drawn at random; the mobility is then the mean over those draws.
/// </param>
/// <param name="Velocity">The mean velocity at the origin, in this orientation.</param>
/// <param name="Average">
/// The prediction for all orientations together, unless the point fixes one; null in a curved field.
/// </param>
/// <param name="StableAngle">
/// The value of <c>angle</c> at which the cluster comes to rest; null if nothing turns it.
/// </param>
internal sealed record ShapeTheory(
    RigidCluster? Cluster,
    Mobility Mobility,
    Vec Velocity,
    Prediction? Average,
    double? AngularVelocity,
    double? StableAngle
)
{
    public static ShapeTheory Of(Point point)
    {
        var start = Start.Of(point);
        var slope = Signal.At(point, default).Slope;
        var drive = slope * Signal.BetaTauPerSignal(point);
        // Without a duration to average over, a lone cell's drift is the one that it tends to.
        var average = Prediction.For(point, inTheLongRun: true);
        if (start.Sites.Length > start.Cells || start.Cells == 1)
        {
            var mean = Prediction.ExpectedMobility(point).Mean;
            var expected = average?.Velocity ?? drive * mean + slope * point[Parameters.P0];
            return new(Cluster: null, new(mean, 0, mean), expected, average, AngularVelocity: null, StableAngle: null);
        }

        var range = point[Parameters.Range];
        var turn = PortableMath.Direction((double?)point.Value(Parameters.Angle) ?? 0);
        var cluster = new RigidCluster(start.Sites.Select(site => site.Turned(turn)), range);
        // V = (1/N) Σ (β_i τ_i q_i + p0 ∇S), which holds in any field.
        var velocity = Vec.Mean([.. cluster.Positions.Zip(cluster.Contacts, (position, contact) =>
            {
                var (level, local) = Signal.At(point, position);
                return contact * Signal.BetaTau(point, level) + local * point[Parameters.P0];
            })]);
        var stable =
            drive != default && new RigidCluster(start.Sites, range).StableAngle is { } alongX
                ? PortableMath.AngleOf(drive.Turned(PortableMath.Direction(alongX)))
                : default(double?);
        return new(
            cluster,
            cluster.Mobility,
            new(Rounded(velocity.X), Rounded(velocity.Y)),
            average,
            Rounded(drive.Dot(cluster.Rotation)),
            stable
        );
    }

    /// <summary>Terms of the size of β τ cancel in these sums, and leave their rounding.</summary>
    private static double Rounded(double value) => Math.Round(value, 12) + 0.0;
}
