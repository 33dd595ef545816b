namespace Chemotaxis.Model;

/// <summary>The Euler-Maruyama scheme of the paper. T is the precision of the pair terms.</summary>
internal sealed class EulerIntegrator<T, TField, TRegulation>(
    Interactions<T> interactions,
    PolarityLaw<TField, TRegulation> polarityLaw,
    Point point
) : BuiltInIntegrator(interactions.Data.Particles, interactions)
    where T : unmanaged
    where TField : struct, ISignalField
    where TRegulation : struct, IRegulation
{
    private readonly Interactions<T> pairs = interactions;
    private readonly double step = point[Parameters.Dt];
    private readonly Wide noiseMemory = WideMath.Fma(
        new(-point[Parameters.Dt]),
        Wide.One / polarityLaw.TauAtOrigin,
        Wide.One
    );

    public override void Start(int firstReplicate) => polarityLaw.Start(Particles);

    [MethodImpl(Jit.Hot)]
    public override void Advance(long from, long to)
    {
        for (var steps = to - from; steps > 0; steps--)
            pairs.Sum(Move(Particles.Noise.Draw()));
    }

    /// <summary>Takes one step, and returns the farthest that a cell moved.</summary>
    [MethodImpl(Jit.Hot)]
    private double Move(ReadOnlySpan<Vector2Wide> normals)
    {
        var law = polarityLaw;
        var dt = new Wide(step);
        var memory = noiseMemory;
        var kick = law.Sigma * new Wide(Math.Sqrt(2 * step));
        // Below half a step, the decay of the polarity would overshoot and grow.
        var shortestTau = new Wide(step / 2);
        var sums = pairs.Data.Sums;
        var fastest = Wide.Zero;
        var cells = Particles.Blocks[..normals.Length];
        for (var k = 0; k < normals.Length; k++)
        {
            ref var cell = ref cells[k];
            var signal = law.Field.At(cell.Position);
            law.WatchTau(ref cell, signal, shortestTau);
            var polarity = cell.Polarity;
            var velocity = polarity + sums.Force(k);
            cell.Position = cell.Position.Plus(velocity, dt);
            fastest = WideMath.Greater(velocity.LengthSquared, fastest);

            var rate = law.Regulation.Rate(signal.Level);
            var kept = TRegulation.VariesTau ? WideMath.Fma(-dt, rate, Wide.One) : memory;
            var drive = (sums.Contact(k) * law.Regulation.Beta(signal.Level)).Plus(signal.Slope, law.P0 * rate);
            var noise = normals[k] * kick;
            cell.Polarity = noise.Plus(drive, dt).Plus(polarity, kept);
            cell.Noise = noise.Plus(cell.Noise, memory);
        }
        return step * Math.Sqrt(WideMath.GreatestLane(fastest));
    }
}
