namespace Chemotaxis.Model;

/// <summary>A compiled pass.</summary>
internal unsafe delegate void Kernel(KernelArguments* arguments);

/// <summary>The addresses that a pass works on.</summary>
internal struct KernelArguments
{
    public nint Cells,
        Columns,
        Constants;
    public nint Blocks;

    /// <summary>For each noise generator, the address of its latest draws.</summary>
    public nint Kicks;

    /// <summary>The Verlet list: its <see cref="BlockPair"/>s, or its rows and where each block's begin.</summary>
    public nint Pairs,
        RowStarts;

    /// <summary>
    /// The addresses of the <see cref="CellTable{T}"/>s: that of the positions, and then the gathered values in twos.
    /// </summary>
    public nint Tables;

    /// <summary>What one pair pass keeps for the next.</summary>
    public nint Cache;

    /// <summary>Where a cell pass leaves its maximum.</summary>
    public nint Greatest;
}
