using System.Collections.Concurrent;
using MathNet.Numerics;

namespace Chemotaxis.Model;

/// <summary>What the theory of rigid clusters expects of a point.</summary>
/// <param name="Velocity">The mean cluster velocity.</param>
/// <param name="ChemotacticIndex">
/// Its component along the gradient, over the mean speed; null for a cluster at rest.
/// </param>
public readonly record struct Prediction(Vec Velocity, double? ChemotacticIndex)
{
    private static readonly ConcurrentDictionary<(Shape?, int, Packing, double), Mobility> Mobilities = new();

    /// <summary>
    /// The prediction for the point's starting shape at unit spacing: averaged over orientations, unless the point
    /// fixes its angle. Null for curved fields, where the slope changes along the way.
    /// </summary>
    public static Prediction? For(Point point)
    {
        ArgumentNullException.ThrowIfNull(point);
        return For(point, inTheLongRun: false);
    }

    internal static Prediction? For(Point point, bool inTheLongRun)
    {
        if (!point.Model.HasTheory || !Signal.IsLinear(point))
            return null;
        var mobility = ExpectedMobility(point);
        var response = new Vec(mobility.Mean, 0);
        if (point.Value(Parameters.Angle) is double turn)
            response = mobility.Times(PortableMath.Direction(-turn)).Turned(PortableMath.Direction(turn));
        var velocity =
            response * VelocityScale(point)
            + new Vec(point[Parameters.P0] * point[Parameters.Gradient] + LoneDrift(point, inTheLongRun), 0);

        var spread = point[Parameters.Sigma] * Math.Sqrt(Signal.PersistenceAtOrigin(point) / point.Cells);
        if (!double.IsFinite(velocity.Length))
            return null;
        if (velocity.Length == 0)
            return new(velocity, spread > 0 ? 0 : null);
        return new(velocity, velocity.X / velocity.Length * IndexAt(velocity.Length / spread));
    }

    /// <summary>The chemotactic index √(2/π) c / L½(−c²/2), where c is the mean velocity over its spread.</summary>
    public static double IndexAt(double c)
    {
        if (Math.Abs(c) > 300)
            return Math.Sign(c) / (1 + 1 / (2 * c * c));
        var x = c * c / 2;
        var laguerre =
            (1 + x) * SpecialFunctions.BesselIScaled(0, x / 2) + x * SpecialFunctions.BesselIScaled(1, x / 2);
        return Math.Sqrt(2 / Math.PI) * c / laguerre;
    }

    /// <summary>V0: the slope of β_i τ_i along x, at the origin.</summary>
    internal static double VelocityScale(Point point) =>
        Signal.BetaTauPerSignal(point) * Signal.At(point, default).Slope.X;

    /// <summary>
    /// M = (1/N) Σ over bonds of d û û, each bond weighted by the chance that both its cells are there.
    /// </summary>
    internal static Mobility ExpectedMobility(Point point) =>
        Mobilities.GetOrAdd((point.Shape, point.Cells, point.Model.Packing, point[Parameters.Range]), _ =>
        {
            var start = Start.Of(point);
            double xx = 0,
                xy = 0,
                yy = 0;
            foreach (var (a, b) in PairSearch.Within(start.Sites, point[Parameters.Range]))
            {
                var bond = start.Sites[a] - start.Sites[b];
                var weight = bond.Length > 0 ? start.ChanceOfBoth(a, b) / bond.Length / point.Cells : 0;
                xx = xx + weight * bond.X * bond.X;
                xy = xy + weight * bond.X * bond.Y;
                yy = yy + weight * bond.Y * bond.Y;
            }
            return new(xx, xy, yy);
        });

    /// <summary>
    /// A lone cell's drift under persistence regulation, σ² τ τ′ [1 − (1 + t/τ) exp(−t/τ)], averaged after the burn-in.
    /// </summary>
    private static double LoneDrift(Point point, bool inTheLongRun)
    {
        if (point.Cells > 1 || !point.RegulatesPersistence)
            return 0;
        var tau = Signal.PersistenceAtOrigin(point);
        var final =
            point[Parameters.Sigma]
            * point[Parameters.Sigma]
            * tau
            * point[Parameters.Tau]
            * point[Parameters.Gradient];
        var from = point[Parameters.BurnIn] / tau;
        var to = point[Parameters.Duration] / tau;
        static double Integral(double s) => s + (2 + s) * PortableMath.Exp(-s);
        return inTheLongRun ? final : final * (Integral(to) - Integral(from)) / (to - from);
    }
}
