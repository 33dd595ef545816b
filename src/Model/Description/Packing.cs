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
        SkinsFor = _ => new(Inner: 0.12, Outer: 0.3),
    };

    /// <summary>In some lane, each pair of a small fluid cluster is always near. Large ones stir faster.</summary>
    public static readonly Packing Fluid = new()
    {
        KeepsNeighbours = false,
        MostCellsReplicaParallel = isMixed => isMixed ? 28 : 20,
        MostCellsWithAllPairs = 28,
        SkinsFor = cells => new(Inner: cells <= 500 ? 0.12 : 0.22, Outer: 1.2),
    };

    /// <summary>
    /// If so, two to four cells start in the paper's shapes, and sorting the particles would gain nothing.
    /// </summary>
    public required bool KeepsNeighbours { get; init; }

    /// <summary>Given whether the arithmetic is mixed.</summary>
    public required Func<bool, int> MostCellsReplicaParallel { get; init; }

    /// <summary>Up to here, a replica-parallel list holds every pair, and is never rebuilt.</summary>
    public required int MostCellsWithAllPairs { get; init; }

    public required Func<int, Skins> SkinsFor { get; init; }
}
