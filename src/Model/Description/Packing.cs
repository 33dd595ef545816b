namespace Chemotaxis.Model;

/// <summary>
/// Whether the cells are expected to keep their neighbours, and the choices that follow. Only the start changes a
/// result. The sizes are where the two ways took equal times in <c>benchmarks/</c>; the optimum is flat.
/// </summary>
internal sealed record Packing
{
    /// <summary>The skins leave out second neighbours, which never come into contact.</summary>
    public static readonly Packing Solid = new()
    {
        KeepsNeighbours = true,
        MostCellsReplicaParallel = _ => 4000,
        MostCellsWithAllPairs = 4,
        ReplicaParallelSkins = new(Inner: Leeway.Uniform(0.15), Outer: Leeway.Uniform(0.15)),
        CellParallelSkins = new(Inner: Leeway.Uniform(0.06), Outer: Leeway.Uniform(0.21)),
    };

    /// <summary>Here each lane has its own pairs, unless a <see cref="StripSorter"/> makes them alike.</summary>
    public static readonly Packing Fluid = new()
    {
        KeepsNeighbours = false,
        MostCellsReplicaParallel = isMixed => isMixed ? StripSorter.MostCells : MostFluidCellsUnsorted,
        MostCellsWithAllPairs = 12,
        ReplicaParallelSkins = new(Inner: new(Least: 0.03, Most: 0.25), Outer: new(Least: 0.3, Most: 1)),
        CellParallelSkins = new(Inner: new(Least: 0.025, Most: 0.3), Outer: new(Least: 0.4, Most: 0.7)),
    };

    /// <summary>
    /// If so, two to four cells start in the paper's shapes, and sorting the particles would gain nothing.
    /// </summary>
    public required bool KeepsNeighbours { get; init; }

    /// <summary>Given whether the arithmetic is mixed.</summary>
    public required Func<bool, int> MostCellsReplicaParallel { get; init; }

    /// <summary>Up to here, a replica-parallel list holds every pair.</summary>
    public required int MostCellsWithAllPairs { get; init; }

    public required Skins ReplicaParallelSkins { get; init; }
    public required Skins CellParallelSkins { get; init; }

    /// <summary>
    /// Every lane works through the pairs of all lanes. With four that pays up to large clusters. The figure for eight
    /// is an estimate from the lengths of their lists.
    /// </summary>
    private static int MostFluidCellsUnsorted => Wide.Count <= 4 ? 300 : 40;
}
