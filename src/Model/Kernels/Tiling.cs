namespace Chemotaxis.Model;

/// <summary>How many replicates are simulated together, as one tile, and what they cost. Neither changes any result.</summary>
internal static class Tiling
{
    /// <summary>Side by side, fluid clusters share no list shorter than all pairs. Beyond this size, each does better alone.</summary>
    public const int MostFluidCellsSideBySide = 20;

    private const int MostRigidCellsSideBySide = 4000;

    /// <summary>
    /// The same on every machine, so that any node can continue a tile's checkpoint: whole vectors up to 512 bits,
    /// and enough small clusters to keep the processor's pipelines full.
    /// </summary>
    public static int TileSize(Point point) => point.Cells > (point.HasSprings ? MostRigidCellsSideBySide : MostFluidCellsSideBySide)
        ? 1
        : 1 << BitOperations.Log2((uint)Math.Max(8, 128 / point.Cells));

    /// <summary>A rough time for one trajectory in a full tile, on one core of a current processor.</summary>
    public static double Seconds(Point point) => SecondsEach(point, alone: TileSize(point) == 1);

    /// <summary>The same for some replicates in all. A lone one runs in the slower layout, and a few leave lanes spare.</summary>
    public static double Seconds(Point point, int replicates) => replicates == 1 && point.Cells >= Swarm.FewestCellsAlone
        ? SecondsEach(point, alone: true)
        : Seconds(point) * (TileSize(point) == 1 ? replicates : Math.Ceiling(replicates / (double)Wide.Count) * Wide.Count);

    private static double SecondsEach(Point point, bool alone)
    {
        var grid = TimeGrid.Of(point);
        var contacts = Math.Min((point.Cells - 1) / 2.0, 3 * (1 - 1 / Math.Sqrt(point.Cells))) * Math.Max(1, Lattice.Neighbours(point[Parameters.Range]) / 6);
        var forces = (point.HasSprings, alone) switch
        {
            (true, false) => 1.2 * contacts,
            (true, true) => 2.7 * contacts,
            (false, false) => 0.7 * (point.Cells - 1),
            (false, true) => 5 * contacts,
        };
        var polarity = Signal.IsLinear(point) ? 2 : 3.5;
        var step = point.IsStabilized ? 2 * polarity + StabilizedPlan.Stages(point) * (forces + 0.5) : polarity + forces;
        return 1e-9 * (300 + point.Cells * (100 + step * grid.Steps + 2.0 * grid.Samples));
    }
}
