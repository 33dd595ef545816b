namespace Chemotaxis.Model;

/// <summary>
/// Moves the cells of a tile to other slots, with all that they carry. What follows from their positions has to be
/// found again.
/// </summary>
internal sealed class CellMover(ParticleData particles)
{
    private readonly AlignedArray<CellBlock> blocksBefore = new(particles.Blocks.Length);
    private readonly (ulong, ulong)[] streams = new (ulong, ulong)[particles.Trajectories * particles.Cells];
    private readonly double[] values = new double[
        particles.CarriedColumns > 0 ? particles.Trajectories * particles.Cells : 0
    ];

    /// <param name="from">Every slot in use, once.</param>
    /// <param name="to">Where the cell in each of them goes.</param>
    [MethodImpl(Jit.Hot)]
    public void Move(ReadOnlySpan<Slot> from, ReadOnlySpan<Slot> to)
    {
        particles.Blocks.CopyTo(blocksBefore.Span);
        for (var k = 0; k < from.Length; k++)
            particles[to[k]].CopyLane(to[k].Lane, ref blocksBefore[from[k].Block], from[k].Lane);
        foreach (var generator in particles.Generators)
        {
            for (var k = 0; k < from.Length; k++)
                streams[k] = generator[from[k]];
            for (var k = 0; k < from.Length; k++)
                generator[to[k]] = streams[k];
        }
        for (var column = 0; column < particles.CarriedColumns; column++)
        {
            for (var k = 0; k < from.Length; k++)
                values[k] = particles[from[k], Location.Column(column)];
            for (var k = 0; k < from.Length; k++)
                particles[to[k], Location.Column(column)] = values[k];
        }
        particles.TimesSorted++;
        particles.FillSpareLanes();
    }
}
