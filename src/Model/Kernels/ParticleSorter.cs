namespace Chemotaxis.Model;

/// <summary>
/// Sorts the cells of a lone trajectory into their slots. Cells that are close get slots that are close, so a block has
/// few candidates, and finds them in the cache. Among a few blocks they go by how many neighbours they have, since a
/// block costs as much as its most crowded cell. Sums go by rank and not by slot, so no bit changes.
/// </summary>
/// <param name="crowding">The neighbours of the cell in each slot.</param>
/// <param name="lanes">Of the blocks that the pair loops see.</param>
internal sealed class ParticleSorter(ParticleData particles, AlignedArray<int> crowding, int lanes)
{
    /// <summary>Cells with more neighbours than this count as equally crowded.</summary>
    private const int MostNeighbours = 63;

    /// <summary>
    /// So many slots, a power of two, take one stretch of the grid's order. A small cluster is one patch.
    /// </summary>
    private readonly int patch = particles.Cells <= 64 ? 64 : 2 * lanes;

    private readonly int[] byCrowding = new int[particles.Cells];
    private readonly int[] filled = new int[particles.Cells / lanes + 1];
    private readonly CellMover mover = new(particles);
    private readonly Slot[] slotsBefore = new Slot[particles.Cells];

    /// <summary>Where the cell of each rank was before the last sort.</summary>
    public ReadOnlySpan<Slot> SlotsBefore => slotsBefore;

    /// <param name="order">The cells, as a <see cref="BoxGrid"/> has sorted them.</param>
    [MethodImpl(Jit.Hot)]
    public void Sort(ReadOnlySpan<int> order)
    {
        SortByCrowding(order);
        var slots = particles.Slots;
        slots.CopyTo(slotsBefore, 0);
        Array.Clear(filled);
        foreach (var place in byCrowding)
        {
            var own = place >> int.Log2(patch);
            slots[order[place]] = Slot.At(own * patch + filled[own]++);
        }
        mover.Move(slotsBefore, slots);
    }

    /// <summary>A counting sort of the places in the order, the most crowded first.</summary>
    [MethodImpl(Jit.Hot)]
    private void SortByCrowding(ReadOnlySpan<int> order)
    {
        Span<int> ends = stackalloc int[MostNeighbours + 1];
        foreach (var cell in order)
            ends[KeyOf(cell)]++;
        BoxGrid.CountsToEnds(ends);
        for (var place = order.Length - 1; place >= 0; place--)
            byCrowding[--ends[KeyOf(order[place])]] = place;
    }

    [MethodImpl(Jit.Inline)]
    private int KeyOf(int cell) => Math.Max(0, MostNeighbours - crowding[particles.Slots[cell].Index]);
}
