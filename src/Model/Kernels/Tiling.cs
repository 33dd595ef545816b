namespace Chemotaxis.Model;

/// <summary>How many replicates are simulated together, as one tile. It changes no result.</summary>
/// <param name="Size">
/// Whole vectors, and enough small clusters to keep the processor's pipelines full.
/// </param>
/// <param name="Fewest">Fewer than these would leave so many lanes spare that they are faster one by one.</param>
internal readonly record struct Tiling(int Size, int Fewest = 2)
{
    /// <summary>A fluid cluster up to this size is so slow by itself that any company helps.</summary>
    private const int MostCellsAlwaysTogether = 20;

    /// <summary>What suits this machine's vectors. Any other can run it too.</summary>
    public static Tiling Of(Point point)
    {
        var packing = point.Model.Packing;
        if (point.Cells > packing.MostCellsReplicaParallel(point.IsMixed))
            return new(Size: 1);
        var size = 1 << BitOperations.Log2((uint)Math.Max(Math.Max(8, LanesFor(point)), 128 / point.Cells));
        if (packing.KeepsNeighbours || point.Cells <= MostCellsAlwaysTogether)
            return new(size);
        return new(size, Fewest: LanesFor(point) / 2 + 1);
    }

    /// <summary>The lanes of the point's pair loops.</summary>
    public static int LanesFor(Point point) => point.IsMixed ? Vector<float>.Count : Wide.Count;

    /// <summary>The replicates of the next tile, given how many are left.</summary>
    public int Next(int left) => left < Fewest ? 1 : Math.Min(Size, left);
}
