namespace Chemotaxis.Model;

/// <summary>
/// Neighbours of the cells of a lone trajectory, as offsets into a <see cref="CellTable{T}"/>. Row k of a block holds
/// the k-th neighbour of each of its cells, so a block is as deep as its most crowded cell, and the other lanes are
/// padded with a dummy cell.
/// </summary>
internal sealed unsafe class NeighbourRows<T>(int blocks)
{
    private readonly AlignedArray<nint> starts = new(blocks + 1);
    private AlignedArray<uint> entries;

    /// <summary>For each block, and for the end, how many entries come before it.</summary>
    public nint* Starts => starts.First;

    /// <summary>The rows of all blocks together.</summary>
    public int Count => (int)(starts[blocks] / Vector<T>.Count);

    [MethodImpl(Jit.Inline)]
    public uint* Start(nint block) => entries.First + starts[block];

    [MethodImpl(Jit.Inline)]
    public uint* End(nint block) => Start(block + 1);

    /// <summary>Makes room for a block to be this deep, after those before it.</summary>
    [MethodImpl(Jit.Inline)]
    public void Reserve(nint block, int depth)
    {
        var end = starts[block] + (nint)depth * Vector<T>.Count;
        if (entries.Length < end)
            entries = entries.Grown(checked((int)end));
    }

    /// <summary>Blocks are given their depths in order, since each begins where the last one ends.</summary>
    [MethodImpl(Jit.Inline)]
    public void SetDepth(nint block, int depth) => starts[block + 1] = starts[block] + depth * Vector<T>.Count;
}
