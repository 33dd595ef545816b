namespace Chemotaxis.Model;

/// <summary>Moves a tile through time under typed equations.</summary>
internal abstract class TypedIntegrator(KernelRunner runner, SimulationSpec spec) : Integrator
{
    private readonly StreamKey key = StreamKey.Of(spec.Seed, spec.Point);

    protected ParticleData Particles { get; } = runner.Particles;
    protected KernelRunner Runner { get; } = runner;
    protected TimeGrid Grid { get; } = TimeGrid.Of(spec.Point);
    protected abstract Scheme Scheme { get; }

    public static TypedIntegrator For(KernelRunner runner, SimulationSpec spec) =>
        runner.Compiled.Scheme is EulerScheme
            ? new TypedEulerIntegrator(runner, spec)
            : new TypedStabilizedIntegrator(runner, spec);

    public override void Start(int firstReplicate)
    {
        foreach (var draw in Runner.Compiled.Model.StartDraws)
        {
            var place = Runner.Compiled.Planner.Places[draw];
            for (var trajectory = 0; trajectory < Particles.Trajectories; trajectory++)
            {
                for (var cell = 0; cell < Particles.Cells; cell++)
                    Particles[Particles.SlotOf(trajectory, cell), place] = StartDraws.Of(
                        draw,
                        key,
                        firstReplicate + trajectory,
                        cell
                    );
            }
        }
        Runner.Draw(generators: 1);
        Runner.Run(Scheme.Start);
        Refresh(step: 0);
    }

    public override void PrepareSample() => Runner.Run(Scheme.Sample);
}

/// <summary>The values of <c>normal()</c> and <c>uniform()</c>.</summary>
internal static class StartDraws
{
    public static double Of(Node draw, StreamKey key, int replicate, int cell)
    {
        var stream = StreamKey.IndexOf((int)draw.Value, cell);
        var uniform = key.Uniform(replicate, Purpose.StartValue, stream);
        if (draw.Op == Op.Uniform)
            return uniform;
        // The Box-Muller transform.
        var angle = 2 * Math.PI * key.Uniform(replicate, Purpose.StartValueAngle, stream);
        return Math.Sqrt(-2 * PortableMath.Log(1 - uniform)) * PortableMath.Direction(angle).X;
    }
}
