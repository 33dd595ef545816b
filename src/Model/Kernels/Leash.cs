namespace Chemotaxis.Model;

/// <summary>Tells whether any two cells can have closed their gap by more than <paramref name="skin"/> since it was last tied.</summary>
internal sealed class Leash(Swarm swarm, double skin)
{
    private readonly AlignedArray<Vector2Wide> tiedAt = new(swarm.Blocks.Length);

    /// <summary>Each of two cells may cover half the skin. The last percent is for rounding.</summary>
    private readonly double length = 0.495 * skin;

    /// <summary>How far any cell may still move before the cells must be looked at.</summary>
    private double slack = -1;

    /// <param name="travel">The farthest that any cell has moved since the last call; infinite if they were placed anew.</param>
    [MethodImpl(Jit.Inline)]
    public bool Holds(double travel) => (slack -= travel) > 0 || (double.IsFinite(travel) && (slack = length - Displacement()) > 0);

    [MethodImpl(Jit.Hot)]
    public void Tie()
    {
        var blocks = swarm.Blocks;
        for (var k = 0; k < blocks.Length; k++) tiedAt[k] = blocks[k].Position;
        slack = length;
    }

    /// <summary>
    /// The mean of the two greatest displacements, since it takes two cells to close a gap.
    /// A cluster that moves as a whole changes no distance, so its own displacement is taken off.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Displacement()
    {
        var (greatest, second, from, count) = (Wide.Zero, Wide.Zero, tiedAt, swarm.BlocksPerGroup);
        var blocks = swarm.Blocks;
        for (var first = 0; first < blocks.Length; first += count)
        {
            Vector2Wide drift = default;
            for (var k = first; k < first + count; k++) drift += blocks[k].Position - from[k];
            if (swarm.IsAlone) drift = new(new Vec(Vector.Sum(drift.X), Vector.Sum(drift.Y)) / Wide.Count);
            drift *= new Wide(1.0 / count);
            for (var k = first; k < first + count; k++)
            {
                var squared = (blocks[k].Position - from[k] - drift).LengthSquared;
                second = WideMath.Greater(Vector.MinNative(squared, greatest), second);
                greatest = WideMath.Greater(squared, greatest);
            }
        }
        var (top, runnerUp) = (0.0, WideMath.GreatestLane(second));
        for (var lane = 0; lane < Wide.Count; lane++)
            (top, runnerUp) = (double.MaxNative(top, greatest[lane]), double.MaxNative(runnerUp, double.MinNative(top, greatest[lane])));
        return (Math.Sqrt(top) + Math.Sqrt(runnerUp)) / 2;
    }
}
