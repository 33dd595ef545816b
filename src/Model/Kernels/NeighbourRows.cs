namespace Chemotaxis.Model;

/// <summary>
/// Neighbours of the cells of a lone trajectory, as offsets into a <see cref="CellTable"/>. Row k of a block holds the
/// k-th neighbour of each of its cells, so a block is as deep as its most crowded cell, and the other lanes are padded
/// with a dummy cell.
/// </summary>
internal sealed unsafe class NeighbourRows(int blocks)
{
    private readonly AlignedArray<nint> starts = new(blocks + 1);
    private AlignedArray<uint> entries;

    /// <summary>For each block, and for the end, how many entries come before it.</summary>
    public nint* Starts => starts.First;

    /// <summary>The rows of all blocks together.</summary>
    public int Count => (int)(starts[blocks] / Wide.Count);

    [MethodImpl(Jit.Inline)]
    public int Depth(nint block) => (int)((nuint)(starts[block + 1] - starts[block]) / (nuint)Wide.Count);

    [MethodImpl(Jit.Inline)]
    public uint* Start(nint block) => entries.First + starts[block];

    [MethodImpl(Jit.Inline)]
    public uint* End(nint block) => Start(block + 1);

    /// <summary>Makes room for this many rows in all. What they held is lost.</summary>
    public void Reserve(int rows)
    {
        if (entries.Length <= rows * Wide.Count)
            entries = new(checked((rows + rows / 4 + 1) * Wide.Count));
    }

    /// <summary>Blocks are given their depths in order, since each begins where the last one ends.</summary>
    [MethodImpl(Jit.Inline)]
    public void SetDepth(nint block, int depth) => starts[block + 1] = starts[block] + depth * Wide.Count;
}
