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
        SharedSkins = new(Inner: Leeway.Uniform(0.15), Outer: Leeway.Uniform(0.15)),
        LoneSkins = new(Inner: Leeway.Uniform(0.06), Outer: Leeway.Uniform(0.21)),
    };

    /// <summary>
    /// Each lane of a fluid has its own pairs, and every lane works through all of them. That pays for four lanes, and
    /// for more only while clusters are small, or where a <see cref="StripSorter"/> makes the lanes alike.
    /// </summary>
    public static readonly Packing Fluid = new()
    {
        KeepsNeighbours = false,
        MostCellsReplicaParallel = isMixed =>
            isMixed ? StripSorter.MostCells
            : Wide.Count <= 4 ? 300
            : 40,
        MostCellsWithAllPairs = 12,
        SharedSkins = new(Inner: new(Least: 0.03, Most: 0.25), Outer: new(Least: 0.3, Most: 1)),
        LoneSkins = new(Inner: new(Least: 0.025, Most: 0.3), Outer: new(Least: 0.4, Most: 0.7)),
    };

    /// <summary>
    /// If so, two to four cells start in the paper's shapes, and sorting the particles would gain nothing.
    /// </summary>
    public required bool KeepsNeighbours { get; init; }

    /// <summary>Given whether the arithmetic is mixed.</summary>
    public required Func<bool, int> MostCellsReplicaParallel { get; init; }

    /// <summary>Up to here, a replica-parallel list holds every pair, and is never rebuilt.</summary>
    public required int MostCellsWithAllPairs { get; init; }

    /// <summary>For the replica-parallel layout.</summary>
    public required Skins SharedSkins { get; init; }

    /// <summary>For the cell-parallel layout.</summary>
    public required Skins LoneSkins { get; init; }
}
