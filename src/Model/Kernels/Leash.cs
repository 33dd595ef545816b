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
    public bool Holds(double travel) => (slack -= travel) > 0 || (double.IsFinite(travel) && (slack = length - GreatestDisplacement()) > 0);

    [MethodImpl(Jit.Hot)]
    public void Tie()
    {
        var blocks = swarm.Blocks;
        for (var k = 0; k < blocks.Length; k++) tiedAt[k] = blocks[k].Position;
        slack = length;
    }

    /// <summary>A cluster that moves as a whole changes no distance, so its mean displacement is taken off.</summary>
    [MethodImpl(Jit.Hot)]
    private double GreatestDisplacement()
    {
        var (greatest, from, count) = (Wide.Zero, tiedAt, swarm.BlocksPerGroup);
        var blocks = swarm.Blocks;
        for (var first = 0; first < blocks.Length; first += count)
        {
            Vector2Wide drift = default;
            for (var k = first; k < first + count; k++) drift += blocks[k].Position - from[k];
            if (swarm.IsAlone) drift = new(new Vec(Vector.Sum(drift.X), Vector.Sum(drift.Y)) / Wide.Count);
            drift *= new Wide(1.0 / count);
            for (var k = first; k < first + count; k++) greatest = WideMath.Greater((blocks[k].Position - from[k] - drift).LengthSquared, greatest);
        }
        return Math.Sqrt(WideMath.GreatestLane(greatest));
    }
}
