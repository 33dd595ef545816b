namespace Chemotaxis.Work;

/// <summary>
/// Rough times on one core of a current processor, for sizing batches and for estimates. They change no result.
/// </summary>
internal static class Cost
{
    /// <summary>For one trajectory in a full tile.</summary>
    public static double Seconds(Point point) => SecondsEach(point, cellParallel: Tiling.TileSize(point) == 1);

    /// <summary>
    /// For some replicates in all. A lone one runs in the slower layout, and a few leave lanes spare.
    /// </summary>
    public static double Seconds(Point point, int replicates) =>
        replicates == 1 && point.Cells >= ParticleData.FewestCellsCellParallel
            ? SecondsEach(point, cellParallel: true)
            : Seconds(point)
                * (
                    Tiling.TileSize(point) == 1
                        ? replicates
                        : Math.Ceiling(replicates / (double)Wide.Count) * Wide.Count
                );

    /// <summary>
    /// The constants are nanoseconds for each cell, from the benchmarks. Another processor may differ severalfold.
    /// </summary>
    private static double SecondsEach(Point point, bool cellParallel)
    {
        var grid = TimeGrid.Of(point);
        var contacts =
            Math.Min((point.Cells - 1) / 2.0, 3 * (1 - 1 / Math.Sqrt(point.Cells)))
            * Math.Max(1, Lattice.Neighbours(point[Parameters.Range]) / 6);
        var forces = point.Model.Forces.Nanoseconds(point, contacts, cellParallel);
        var polarity = Signal.IsLinear(point) ? 2 : 3.5;
        var step = point.IsStabilized ? 2 * polarity + MovesPerStep(point) * (forces + 0.5) : polarity + forces;
        return 1e-9 * (300 + point.Cells * (100 + step * grid.Steps + 2.0 * grid.Samples));
    }

    /// <summary>
    /// The stages of a stabilized step, and a guess at how often some lane has to take it again in short ones.
    /// </summary>
    private static double MovesPerStep(Point point)
    {
        if (!StabilizedPlan.WatchesContacts(point))
            return StabilizedPlan.Stages(point);
        var shareRetaken = StabilizedPlan.KeepsItsShape(point) ? 0.02 : 0.25;
        return StabilizedPlan.Stages(point) + shareRetaken * StabilizedPlan.ShortSteps(point);
    }
}
