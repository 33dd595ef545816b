namespace Chemotaxis.Model;

internal sealed class TypedEulerIntegrator(KernelRunner runner, SimulationSpec spec) : TypedIntegrator(runner, spec)
{
    protected override EulerScheme Scheme { get; } =
        runner.Compiled.Scheme as EulerScheme ?? throw new ArgumentException("It has another scheme.");

    public override void Refresh(long step)
    {
        Particles.FillSpareLanes();
        TakeTotals(step, travel: double.PositiveInfinity);
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(long from, long to)
    {
        for (var step = from; step < to; step++)
        {
            Runner.Draw(Particles.Generators.Length);
            Runner.Run(Scheme.Move);
            TakeTotals(step + 1, travel: Grid.Dt * Math.Sqrt(Runner.Greatest));
        }
    }

    [MethodImpl(Jit.Inline)]
    private void TakeTotals(long step, double travel)
    {
        Runner.Time = Grid.Time(step);
        Runner.Moved(travel);
        Runner.Run(Scheme.Totals);
    }
}
