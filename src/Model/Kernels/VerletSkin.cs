namespace Chemotaxis.Model;

/// <summary>
/// Tells when a Verlet list must be rebuilt: once two cells can have closed their gap by more than the skin.
/// </summary>
internal sealed class VerletSkin(ParticleData particles, double skin)
{
    private readonly AlignedArray<Vector2Wide> builtAt = new(particles.Blocks.Length);

    /// <summary>Each of two cells may cover half the skin. The last percent is for rounding.</summary>
    private readonly double halfSkin = 0.495 * skin;

    /// <summary>How far any cell may still move before the cells must be looked at.</summary>
    private double slack = -1;

    /// <param name="travel">
    /// The farthest that any cell has moved since the last call; infinite if they were placed anew.
    /// </param>
    [MethodImpl(Jit.Inline)]
    public bool NeedsRebuild(double travel)
    {
        slack -= travel;
        if (slack > 0)
            return false;
        if (double.IsFinite(travel))
            slack = halfSkin - LargestDisplacement();
        // Put this way round, a displacement that is NaN asks for a rebuild too.
        return !(slack > 0);
    }

    [MethodImpl(Jit.Hot)]
    public void Reset()
    {
        var blocks = particles.Blocks;
        for (var k = 0; k < blocks.Length; k++)
            builtAt[k] = blocks[k].Position;
        slack = halfSkin;
    }

    /// <summary>
    /// The mean of the two greatest displacements, since it takes two cells to close a gap.
    /// A cluster that moves as a whole changes no distance, so its own displacement is taken off.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double LargestDisplacement()
    {
        var greatest = Wide.Zero;
        var second = Wide.Zero;
        var from = builtAt;
        var count = particles.BlocksPerGroup;
        var blocks = particles.Blocks;
        for (var first = 0; first < blocks.Length; first += count)
        {
            Vector2Wide drift = default;
            for (var k = first; k < first + count; k++)
                drift += blocks[k].Position - from[k];
            if (particles.IsCellParallel)
                drift = new(new Vec(Vector.Sum(drift.X), Vector.Sum(drift.Y)) / Wide.Count);
            drift *= new Wide(1.0 / count);
            for (var k = first; k < first + count; k++)
            {
                var squared = (blocks[k].Position - from[k] - drift).LengthSquared;
                second = WideMath.Greater(Vector.MinNative(squared, greatest), second);
                greatest = WideMath.Greater(squared, greatest);
            }
        }
        var top = 0.0;
        var runnerUp = WideMath.GreatestLane(second);
        for (var lane = 0; lane < Wide.Count; lane++)
        {
            runnerUp = double.MaxNative(runnerUp, double.MinNative(top, greatest[lane]));
            top = double.MaxNative(top, greatest[lane]);
        }
        return (Math.Sqrt(top) + Math.Sqrt(runnerUp)) / 2;
    }
}
