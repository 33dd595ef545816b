namespace Chemotaxis.Model;

/// <summary>Puts a replicate's cells where they start, and gives each its noise stream.</summary>
/// <param name="points">Needed only where the lanes have different points.</param>
internal sealed class Placement(SimulationSpec spec, ParticleData particles, LanePoints points = default)
{
    private readonly Start start = Start.Of(spec.Point);
    private readonly double spacing = spec.Point[Parameters.Spacing];
    private readonly double? fixedAngle = (double?)spec.Point.Value(Parameters.Angle);
    private readonly Vec[]?[] arrangements = new Vec[particles.Trajectories][];

    public StreamKey Key { get; } = StreamKey.Of(spec.Seed, spec.Point);

    /// <summary>The arrangement last placed in this position of the tile, before it was scaled and turned.</summary>
    public Vec[] Arrangement(int trajectory) => arrangements[trajectory] ??= new Vec[particles.Cells];

    [MethodImpl(Jit.Hot)]
    public void Place(int trajectory, int replicate)
    {
        var key = points.Each is null ? Key : StreamKey.Of(spec.Seed, points.In(trajectory));
        var arrangement = Arrangement(trajectory);
        start.Arrange(key, replicate, arrangement);
        var turn =
            particles.Cells == 1
                ? default
                : PortableMath.Direction(fixedAngle ?? 2 * Math.PI * key.Uniform(replicate, Purpose.StartAngle));
        for (var cell = 0; cell < arrangement.Length; cell++)
        {
            var slot = particles.SlotOf(trajectory, cell);
            ref var block = ref particles[slot];
            block.Position[slot.Lane] = arrangement[cell].Turned(turn) * spacing;
            block.Polarity[slot.Lane] = default;
            block.Noise[slot.Lane] = default;
            block.TauVanished.Lane(slot.Lane) = 0;
            particles.Noise[slot] = key.Bits(replicate, Purpose.PolarityNoise, cell);
            if (particles.CarriedColumns > 0)
                PlaceColumns(slot, replicate, cell);
        }
    }

    private void PlaceColumns(Slot slot, int replicate, int cell)
    {
        var layout = particles.Layout;
        var start = particles[slot].Position[slot.Lane];
        for (var column = 0; column < layout.Saved; column++)
            particles[slot, Location.Column(column)] = 0;
        particles[slot, layout.StartPosition] = start.X;
        particles[slot, layout.StartPosition.Next] = start.Y;
        particles[slot, layout.CellNumber] = cell;
        for (var k = 1; k < particles.Generators.Length; k++)
            particles.Generators[k][slot] = Key.Bits(replicate, Purpose.VariableNoise, StreamKey.IndexOf(k, cell));
    }
}
