namespace Chemotaxis.Model;

/// <summary>
/// Sorts the cells of a lone trajectory into their slots by how many neighbours they have. A block costs as much as its most
/// crowded cell, so this saves a fluid cluster about a sixth of its rows. Sums go by cell and not by slot, so no bit changes.
/// </summary>
internal sealed class Reseating(Swarm swarm)
{
    private readonly AlignedArray<CellBlock> blocksBefore = new(swarm.Blocks.Length);
    private readonly (ulong, ulong)[] streams = new (ulong, ulong)[swarm.Cells];

    /// <summary>A counting sort, the most crowded first.</summary>
    /// <param name="crowding">The neighbours of the cell in each slot, up to <see cref="ShortList.MostCandidates"/>.</param>
    [MethodImpl(Jit.Hot)]
    public void SortBy(ReadOnlySpan<long> crowding)
    {
        Span<int> ends = stackalloc int[ShortList.MostCandidates + 1];
        foreach (var neighbours in crowding[..swarm.Cells]) ends[(int)neighbours]++;
        for (var neighbours = ends.Length - 2; neighbours >= 0; neighbours--) ends[neighbours] += ends[neighbours + 1];

        var seats = swarm.Seats;
        swarm.Blocks.CopyTo(blocksBefore.Span);
        for (var cell = 0; cell < seats.Length; cell++) streams[cell] = swarm.Noise[seats[cell]];
        for (var cell = seats.Length - 1; cell >= 0; cell--)
        {
            var from = seats[cell];
            var to = Slot.At(--ends[(int)crowding[from.Index]]);
seats[cell] = to;
            swarm[to].CopyLane(to.Lane, ref blocksBefore[from.Block], from.Lane);
            swarm.Noise[to] = streams[cell];
        }
        swarm.FillSpareLanes();
    }
}
