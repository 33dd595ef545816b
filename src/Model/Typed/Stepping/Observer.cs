namespace Chemotaxis.Model;

/// <summary>Works out the observables of a tile at a sample. It changes nothing that the cells' motion reads.</summary>
internal sealed class Observer(KernelRunner runner)
{
    private readonly Location[] places =
    [
        .. runner.Compiled.Observed.Select(each => runner.Compiled.Planner.Places[each.Mean]),
    ];

    public IReadOnlyList<string> Names { get; } = [.. runner.Compiled.Observed.Select(each => each.Observable.Name)];

    public void Update(double time)
    {
        if (places.Length == 0)
            return;
        // The built-in kernels do not say how far they have moved the cells, or whether they have sorted them.
        if (runner.Compiled.Scheme is null)
            runner.Moved(double.PositiveInfinity);
        runner.Time = time;
        runner.Run(runner.Compiled.Observe);
    }

    public void Read(int trajectory, Span<double> values)
    {
        var slot = runner.Particles.SlotOf(trajectory, 0);
        for (var k = 0; k < places.Length; k++)
            values[k] = runner.Particles[slot, places[k]];
    }
}
