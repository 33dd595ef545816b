namespace Chemotaxis.Model;

/// <summary>
/// Long steps on the same equations. Noise enters only the polarities, so a step splits into an exact
/// Ornstein-Uhlenbeck half step for them, a Runge-Kutta-Chebyshev step for the stiff positions, and another half step.
/// </summary>
internal sealed class StabilizedIntegrator<TField, TRegulation>(
    ParticleData particles,
    Interactions interactions,
    PolarityLaw<TField, TRegulation> polarityLaw,
    Point point
) : BuiltInIntegrator(particles, interactions)
    where TField : struct, ISignalField
    where TRegulation : struct, IRegulation
{
    private readonly double halfStep = point[Parameters.Dt] / 2;
    private readonly PositionStepper positions = new(particles, interactions, point);
    private readonly Relaxation atOrigin = new(polarityLaw.TauAtOrigin, point[Parameters.Dt] / 2, polarityLaw.Sigma);

    public override void Start(int firstReplicate) => polarityLaw.Start(Particles);

    [MethodImpl(Jit.Hot)]
    public override void Advance(long from, long to)
    {
        for (var step = from; step < to; step++)
        {
            RelaxPolarities(Particles.Noise.Draw());
            positions.Step(isFirst: step == 0);
            RelaxPolarities(Particles.Noise.Draw());
        }
    }

    [MethodImpl(Jit.Hot)]
    private void RelaxPolarities(ReadOnlySpan<Vector2Wide> normals)
    {
        var law = polarityLaw;
        var reference = atOrigin;
        var cells = Particles.Blocks[..normals.Length];
        for (var k = 0; k < normals.Length; k++)
        {
            ref var cell = ref cells[k];
            var signal = law.Field.At(cell.Position);
            law.WatchTau(ref cell, signal, Wide.Zero);
            var here = TRegulation.VariesTau
                ? new Relaxation(law.Regulation.Tau(signal.Level), halfStep, law.Sigma)
                : reference;
            var target = law.Target(signal, cell.Contact);
            cell.Polarity = target.Plus(cell.Polarity - target, here.Memory).Plus(normals[k], here.Spread);
            cell.Noise = (cell.Noise * reference.Memory).Plus(normals[k], reference.Spread);
        }
    }

    /// <summary>
    /// What an Ornstein-Uhlenbeck process keeps of its past over a time, and the spread that it gains.
    /// </summary>
    private readonly struct Relaxation
    {
        public readonly Wide Memory,
            Spread;

        [MethodImpl(Jit.Inline)]
        public Relaxation(Wide tau, double time, Wide sigma)
        {
            Memory = WideMath.Exp(new Wide(-time) / tau);
            Spread = sigma * Vector.SquareRoot(tau * WideMath.Fma(-Memory, Memory, Wide.One));
        }
    }
}
