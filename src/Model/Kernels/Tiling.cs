namespace Chemotaxis.Model;

/// <summary>How many replicates are simulated together, as one tile. It changes no result.</summary>
internal static class Tiling
{
    /// <summary>
    /// The same on every machine, so that any node can continue a tile's checkpoint: whole vectors up to 512 bits,
    /// and enough small clusters to keep the processor's pipelines full.
    /// </summary>
    public static int TileSize(Point point)
    {
        if (point.Cells > point.Model.Packing.MostCellsReplicaParallel(point.IsMixed))
            return 1;
        var widest = point.IsMixed ? 16 : 8;
        return 1 << BitOperations.Log2((uint)Math.Max(widest, 128 / point.Cells));
    }
}
