using System.Diagnostics;

namespace Chemotaxis.Model;

/// <summary>One trajectory of a typed model that can be stopped and examined. It records nothing.</summary>
internal sealed class Pilot
{
    private const int Iterations = 24;
    private const double Nudge = 1e-7;

    private readonly SimulationSpec spec;
    private readonly int replicate;
    private readonly CompiledModel compiled;
    private readonly KernelRunner runner;
    private readonly TypedIntegrator integrator;
    private readonly TimeAverages health;

    /// <param name="substeps">For the stabilized integrator, in place of its own choice.</param>
    public Pilot(Point point, long seed = 0, int replicate = 0, int? substeps = null)
    {
        spec = new(point, seed, Recording.Nothing);
        this.replicate = replicate;
        compiled = CompiledModel.For(spec.Point, [])
            ?? throw new ArgumentException("It has no equations.", nameof(point));
        Particles = new(point.Cells, trajectories: 1, compiled.Layout);
        runner = new(compiled, Particles, spec.Point);
        integrator = substeps is null
            ? TypedIntegrator.For(runner, spec)
            : new TypedStabilizedIntegrator(runner, spec, substeps);
        health = new(Particles, point.IsMixed);
        new Placement(spec, Particles).Place(0, replicate);
        integrator.Refresh(step: 0);
        integrator.Start(replicate);
    }

    public ParticleData Particles { get; }
    public long Step { get; private set; }

    public Outcome Outcome
    {
        get
        {
            integrator.PrepareSample();
            return health.Diagnose(0);
        }
    }

    public void AdvanceTo(long step)
    {
        integrator.Advance(Step, step);
        Step = step;
    }

    /// <summary>The present values of all inputs, by cell.</summary>
    public Dictionary<Node, double[]> Inputs() =>
        compiled
            .Planner.Places.Where(place => place.Key.Op == Op.Input)
            .ToDictionary(place => place.Key, place => Read([place.Value]));

    /// <summary>Works out any node from the <see cref="Inputs"/> of some step, without its noise.</summary>
    public Interpreter Interpret(long step, Dictionary<Node, double[]> inputs, bool isMixed = false)
    {
        var point = spec.Point;
        var key = StreamKey.Of(spec.Seed, point);
        var time = TimeGrid.Of(point).Time(step);
        var position = compiled.Model.Position;
        double Leaf(Node node, int cell) =>
            node.Op switch
            {
                Op.Time => time,
                Op.Input => inputs[node][cell],
                Op.Normal or Op.Uniform => StartDraws.Of(node, key, replicate, cell),
                Op.Kick => 0,
                _ => point.NumberNamed(node.Name) ?? 1,
            };
        return new(Leaf, point.Cells)
        {
            PositionOf = cell => new(inputs[position.X][cell], inputs[position.Components.Last()][cell]),
            IsMixed = isMixed,
        };
    }

    /// <summary>
    /// The largest eigenvalue, in size, of how the explicitly stepped rates respond to the state. It is found by power
    /// iteration on finite differences, with the same bits everywhere. It is NaN if a rate is.
    /// </summary>
    /// <remarks>The point must be <see cref="Point.InDouble"/>: float32 cannot resolve those differences.</remarks>
    public double FastestRate()
    {
        // A symmetric start can sit just where a rate jumps, as unit(a) does at zero. Real stiffness survives a shake.
        var here = FastestRate(shake: 0);
        var nearby = FastestRate(shake: 0.01);
        return nearby < here / 10 ? nearby : here;
    }

    private double FastestRate(double shake)
    {
        var scheme = compiled.Scheme ?? throw new UnreachableException();
        Location[] values = [.. scheme.Stepped.Select(each => each.Value)];
        Location[] rates = [.. scheme.Stepped.Select(each => each.Rate)];
        double[] RatesAt(double[] state, double travel)
        {
            Write(values, state);
            runner.Moved(travel);
            runner.Run(scheme.Rates);
            return Read(rates);
        }

        var present = Read(values);
        var direction = present.Select((_, k) => new StreamKey(1, 2).Uniform(0, Purpose.Probe, k) - 0.5).ToArray();
        double[] shaken = [.. present.Zip(direction, (value, offset) => value + shake * offset)];
        var baseline = RatesAt(shaken, travel: shake);
        double growth = 0,
            growthBefore = 0;
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var length = Length(direction);
            if (length == 0)
                break;
            var nudged = RatesAt(
                [.. shaken.Select((value, k) => value + Nudge * direction[k] / length)],
                travel: 4 * Nudge
            );
            direction = [.. nudged.Zip(baseline, (after, before) => (after - before) / Nudge)];
            growthBefore = growth;
            growth = Length(direction);
        }
        Write(values, present);
        integrator.Refresh(Step);
        // An oscillation grows in turns by more and by less than its frequency.
        return Math.Sqrt(growth * growthBefore);
    }

    private static double Length(double[] vector) =>
        Math.Sqrt(vector.Aggregate(0.0, (sum, value) => sum + value * value));

    private double[] Read(Location[] places)
    {
        var values = new double[places.Length * Particles.Cells];
        for (var k = 0; k < values.Length; k++)
            values[k] = Particles[Particles.SlotOf(0, k / places.Length), places[k % places.Length]];
        return values;
    }

    private void Write(Location[] places, double[] values)
    {
        for (var k = 0; k < values.Length; k++)
            Particles[Particles.SlotOf(0, k / places.Length), places[k % places.Length]] = values[k];
        Particles.FillSpareLanes();
    }
}
