namespace Chemotaxis.Model;

/// <summary>Puts a replicate's cells where they start, and gives each its noise stream.</summary>
internal sealed class Placement(Experiment experiment, Swarm swarm)
{
    private readonly StreamKey key = StreamKey.Of(experiment.Seed, experiment.Point);
    private readonly Start start = Start.Of(experiment.Point);
    private readonly double spacing = experiment.Point[Parameters.Spacing];
    private readonly double? fixedAngle = (double?)experiment.Point.Value(Parameters.Angle);
    private readonly Vec[]?[] arrangements = new Vec[swarm.Trajectories][];

    /// <summary>The arrangement last placed in this position of the swarm, before it was scaled and turned.</summary>
    public Vec[] Arrangement(int trajectory) => arrangements[trajectory] ??= new Vec[swarm.Cells];

    [MethodImpl(Jit.Hot)]
    public void Place(int trajectory, int replicate)
    {
        var arrangement = Arrangement(trajectory);
        start.Arrange(key, replicate, arrangement);
        var turn = swarm.Cells == 1
            ? default
            : PortableMath.Direction(fixedAngle ?? 2 * Math.PI * key.Uniform(replicate, Purpose.StartAngle));
        for (var cell = 0; cell < arrangement.Length; cell++)
        {
            var slot = swarm.SlotOf(trajectory, cell);
            ref var block = ref swarm[slot];
            block.Position[slot.Lane] = arrangement[cell].Turned(turn) * spacing;
            block.Polarity[slot.Lane] = default;
block.Noise[slot.Lane] = default;
            block.TauVanished.Lane(slot.Lane) = 0;
            swarm.Noise[slot] = key.Bits(replicate, Purpose.PolarityNoise, cell);
        }
    }
}
