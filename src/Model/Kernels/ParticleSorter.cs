namespace Chemotaxis.Model;

/// <summary>
/// Sorts the cells of a lone trajectory into their slots by how many neighbours they have. A block costs as much as its
/// most crowded cell, so this saves a fluid cluster about a sixth of its rows. Sums go by cell and not by slot, so no
/// bit changes.
/// </summary>
internal sealed class ParticleSorter(ParticleData particles)
{
    private readonly AlignedArray<CellBlock> blocksBefore = new(particles.Blocks.Length);
    private readonly (ulong, ulong)[] streams = new (ulong, ulong)[particles.Cells];
    private readonly Slot[] slotsBefore = new Slot[particles.Cells];
    private readonly double[] values = new double[particles.CarriedColumns > 0 ? particles.Cells : 0];

    /// <summary>A counting sort, the most crowded first.</summary>
    /// <param name="crowding">
    /// The neighbours of the cell in each slot, up to <see cref="InnerVerletList.MostCandidates"/>.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public void SortBy(ReadOnlySpan<long> crowding)
    {
        Span<int> ends = stackalloc int[InnerVerletList.MostCandidates + 1];
        foreach (var neighbours in crowding[..particles.Cells])
            ends[(int)neighbours]++;
        for (var neighbours = ends.Length - 2; neighbours >= 0; neighbours--)
            ends[neighbours] += ends[neighbours + 1];

        var slots = particles.Slots;
        particles.Blocks.CopyTo(blocksBefore.Span);
        slots.CopyTo(slotsBefore, 0);
        for (var cell = slots.Length - 1; cell >= 0; cell--)
        {
            var from = slots[cell];
            var to = Slot.At(--ends[(int)crowding[from.Index]]);
            slots[cell] = to;
            particles[to].CopyLane(to.Lane, ref blocksBefore[from.Block], from.Lane);
        }
        foreach (var generator in particles.Generators)
        {
            for (var cell = 0; cell < slots.Length; cell++)
                streams[cell] = generator[slotsBefore[cell]];
            for (var cell = 0; cell < slots.Length; cell++)
                generator[slots[cell]] = streams[cell];
        }
        for (var column = 0; column < particles.CarriedColumns; column++)
        {
            for (var cell = 0; cell < slots.Length; cell++)
                values[cell] = particles[slotsBefore[cell], Location.Column(column)];
            for (var cell = 0; cell < slots.Length; cell++)
                particles[slots[cell], Location.Column(column)] = values[cell];
        }
        particles.TimesSorted++;
        particles.FillSpareLanes();
    }
}
