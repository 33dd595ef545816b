namespace Chemotaxis.Model;

/// <summary>
/// Where a number of each cell is kept: in its <see cref="CellBlock"/>, or in a column of the particle data.
/// </summary>
/// <param name="Index">Counted in vectors, from the start of the block or of its columns.</param>
internal readonly record struct Location(bool IsInBlock, int Index)
{
    public static Location Column(int index) => new(IsInBlock: false, index);

    /// <summary>Of a plane vector's second component.</summary>
    public Location Next => this with { Index = Index + 1 };
}

internal sealed record Store(Location To, Node Value);

/// <summary>One loop over the cells or the pairs.</summary>
internal abstract class Pass;

/// <summary>Works out some values of each cell, and stores them once all are known.</summary>
/// <param name="readable">The nodes that earlier passes have stored.</param>
/// <param name="greatest">A value whose maximum over the cells is wanted too.</param>
internal sealed class CellPass(IReadOnlyList<Store> stores, IReadOnlySet<Node> readable, Node? greatest = null) : Pass
{
    public IReadOnlyList<Store> Stores => stores;
    public IReadOnlySet<Node> Readable => readable;
    public Node? Greatest => greatest;

    /// <summary>Compiled at its first use. Two threads may both do so, which does no harm.</summary>
    public Kernel? Kernel { get; set; }
}

/// <summary>
/// One sum of a pair pass. It grows by a weight, which is zero out of reach, or by that times a separation.
/// </summary>
/// <param name="Mirrored">What the other cell of the pair gets, in terms of this one's.</param>
internal sealed record PairSum(Location To, Node Weight, Node Mirrored, Node? Separation);

/// <summary>
/// Whether a pair pass keeps its distances for a later one over the same list, or reads those of an earlier.
/// </summary>
internal enum Caching
{
    None,
    Writes,
    Reads,
}

/// <summary>Takes all the sums of one reach that can be taken together.</summary>
/// <param name="list">The index of its reach, and so of its Verlet list.</param>
internal sealed class PairPass(int list, PairSum[] sums) : Pass
{
    public int List => list;
    public PairSum[] Sums => sums;
    public Caching Caching { get; set; }

    /// <summary>The values of single cells that it finds in memory.</summary>
    public required IReadOnlySet<Node> Readable { get; init; }
    public required Location[] ReadFrom { get; init; }

    /// <summary>What the cell-parallel layout must gather from the other cell, beside its position.</summary>
    public required Node[] Gathered { get; init; }
    public required Location[] GatheredFrom { get; init; }

    public Kernel? ReplicaParallel { get; set; }
    public Kernel? CellParallel { get; set; }
}

/// <summary>Gives each cell the mean over its trajectory.</summary>
internal sealed class MeanPass(Location from, Location to) : Pass
{
    public Location From => from;
    public Location To => to;
}

/// <summary>Passes, in order.</summary>
/// <param name="Stored">The nodes that can be read afterwards, until the cells change.</param>
internal sealed record KernelProgram(Pass[] Passes, IReadOnlySet<Node> Stored);
