using static Chemotaxis.Model.Parameters;

namespace Chemotaxis.Tests;

/// <summary>
/// The model as its equations read: one cell at a time, all pairs, and the platform's own functions.
/// It shares with the kernels only where cells start and the noise that they get.
/// </summary>
internal sealed class Oracle
{
    private readonly Point point;
    private readonly ParticleData source;
    private readonly double dt,
        referenceTau;
    private Vec[] r,
        p;
    private Vec u;

    public Oracle(Point point, long seed, int replicate)
    {
        (this.point, dt, source) = (point, point[Dt], new(point.Cells, 1));
        new Placement(new(point, seed, Recording.Nothing), source).Place(0, replicate);
        source.ReadPositions(0, r = new Vec[point.Cells]);
        referenceTau = TauAt(default);
        Vec[] noise = [.. Normals().Select((normal, i) => normal * (point[Sigma] * Math.Sqrt(TauAt(r[i]))))];
        p = [.. Everyone.Select(i => Q(i) * (BetaAt(r[i]) * TauAt(r[i])) + Slope(r[i]) * point[P0] + noise[i])];
        u = Vec.Mean(noise);
    }

    private IEnumerable<int> Everyone => Enumerable.Range(0, r.Length);

    public (Vec Velocity, double Speed, Vec Drift, Vec Displacement) Run()
    {
        var (steps, skip, every) = (
            (int)Math.Round(point[Duration] / dt),
            (int)Math.Round(point[BurnIn] / dt),
            (int)Math.Round(point[SampleEvery] / dt)
        );
        List<(Vec V, Vec U)> samples = [];
        for (var step = 0; step <= steps; step++)
        {
            if (step >= skip && (step - skip) % every == 0)
                samples.Add((Vec.Mean(p), u));
            if (step < steps)
                Step();
        }
        return (
            Vec.Mean([.. samples.Select(s => s.V)]),
            samples.Average(s => s.V.Length),
            Vec.Mean([.. samples.Select(s => s.V - s.U)]),
            Vec.Mean(r)
        );
    }

    private void Step()
    {
        Vec[] kicks = [.. Normals().Select(normal => normal * (point[Sigma] * Math.Sqrt(2 * dt)))];
        double[] density =
        [
            .. Everyone.Select(i => 6 / Math.PI * r.Sum(other => Math.Pow(W((r[i] - other).Length), 2))),
        ];
        Vec[] moved =
        [
            .. Everyone.Select(i =>
                r[i] + (p[i] + Sum(i, j => Direction(i, j) * Force((r[i] - r[j]).Length, density[i] + density[j]))) * dt
            ),
        ];
        p =
        [
            .. Everyone.Select(i =>
                p[i] + ((Slope(r[i]) * point[P0] - p[i]) / TauAt(r[i]) + Q(i) * BetaAt(r[i])) * dt + kicks[i]
            ),
        ];
        u = u - u / referenceTau * dt + Vec.Mean(kicks);
        r = moved;
    }

    private double Force(double d, double densities) =>
        point["preset"] is "nonrigid"
            ? point[WarrenA] * W(d / point[Parameters.Range]) + point[WarrenB] * densities * W(d)
        : d < 1 ? point[Repulsion] * (1 - d)
        : point[Adhesion] * (1 - d) / (point[Parameters.Range] - 1);

    private static double W(double x) => Math.Max(1 - x, 0);

    private Vec Q(int i) => Sum(i, j => Direction(i, j));

    private Vec Direction(int i, int j) => r[i] == r[j] ? default : (r[i] - r[j]) / (r[i] - r[j]).Length;

    private Vec Sum(int i, Func<int, Vec> term) =>
        Everyone
            .Where(j => j != i && (r[i] - r[j]).Length < point[Parameters.Range])
            .Aggregate(default(Vec), (sum, j) => sum + term(j));

    private double BetaAt(Vec at) => point[Beta0] + point[Beta] * (point.RegulatesPersistence ? 1 : S(at));

    private double TauAt(Vec at) => point[Tau] * (point.RegulatesPersistence ? S(at) : 1);

    private double S(Vec at)
    {
        var s = point["field"] switch
        {
            "linear" => point[S0] + point[Gradient] * at.X,
            "exponential" => point[S0] * Math.Exp(point[Gradient] * at.X / point[S0]),
            _ => point[S0]
                * Math.Exp(
                    -(at - new Vec(point[SourceX], point[SourceY])).LengthSquared
                        / (2 * Math.Pow(point[SourceWidth], 2))
                ),
        };
        return point["saturation"] is double k ? s / (1 + s / k) : s;
    }

    private Vec Slope(Vec at) =>
        new Vec(
            S(at + new Vec(1e-5, 0)) - S(at - new Vec(1e-5, 0)),
            S(at + new Vec(0, 1e-5)) - S(at - new Vec(0, 1e-5))
        ) / 2e-5;

    private Vec[] Normals()
    {
        var drawn = source.Noise.Draw().ToArray();
        return [.. Everyone.Select(i => source.SlotOf(0, i)).Select(slot => drawn[slot.Block][slot.Lane])];
    }
}
