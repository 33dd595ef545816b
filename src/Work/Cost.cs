namespace Chemotaxis.Work;

/// <summary>
/// Rough times on one core of a current processor, for sizing batches and for estimates. They change no result.
/// </summary>
internal static class Cost
{
    /// <summary>For one trajectory in a full tile.</summary>
    public static double Seconds(Point point) => SecondsEach(point, cellParallel: Tiling.Of(point).Size == 1);

    /// <summary>
    /// For some replicates in all. A lone one runs in the slower layout, and a few leave lanes spare.
    /// </summary>
    public static double Seconds(Point point, int replicates)
    {
        if (Tiling.Of(point).Next(replicates) == 1 && point.Cells >= ParticleData.FewestCellsCellParallel)
            return replicates * SecondsEach(point, cellParallel: true);
        var lanes = Tiling.LanesFor(point);
        return Seconds(point) * Math.Ceiling(replicates / (double)lanes) * lanes;
    }

    /// <summary>
    /// What terms between cells cost, given what they do in double. Floats halve the arithmetic, but not the gathering
    /// of a lone trajectory's neighbours, and they must be converted.
    /// </summary>
    private static double InOwnArithmetic(Point point, double nanoseconds, bool cellParallel) =>
        point.IsMixed ? (cellParallel ? 0.75 : 0.55) * nanoseconds + 0.7 : nanoseconds;

    /// <summary>
    /// The constants are nanoseconds for each cell, from the benchmarks. Another processor may differ severalfold.
    /// </summary>
    private static double SecondsEach(Point point, bool cellParallel)
    {
        var grid = TimeGrid.Of(point);
        var contacts =
            Math.Min((point.Cells - 1) / 2.0, 3 * (1 - 1 / Math.Sqrt(point.Cells)))
            * Math.Max(1, Lattice.Neighbours(point[Parameters.Range]) / 6);
        var inDouble = point.Model.Forces.Nanoseconds(point, contacts, cellParallel);
        var forces = InOwnArithmetic(point, inDouble, cellParallel);
        var polarity = Signal.IsLinear(point) ? 2 : 3.5;
        var step = point.IsStabilized ? 2 * polarity + MovesPerStep(point) * (forces + 0.5) : polarity + forces;
        if (point.Model.Typed is { } typed)
            step += ExtraOfEquations(point, typed, cellParallel);
        return 1e-9 * (300 + point.Cells * (100 + step * grid.Steps + 2.0 * grid.Samples));
    }

    /// <summary>What typed equations add to a step of the built-in model, from a count of their operations.</summary>
    private static double ExtraOfEquations(Point point, TypedModel typed, bool cellParallel)
    {
        const double ofBuiltInModel = 4;
        static double Nanoseconds(Node node) =>
            node.Op switch
            {
                Op.Power or Op.Atan2 => 4,
                Op.Exp or Op.Log or Op.Sin or Op.Cos or Op.Tanh or Op.Kick => 1.5,
                Op.Divide or Op.Sqrt => 0.5,
                _ => 0.08,
            };
        var fixedValues = Interpreter.Of(point);
        var pairsPerCell =
            typed.Reaches.Max(reach => PointRules.NearPairs(point, fixedValues.ValueOf(reach))) / point.Cells;
        var perPair = cellParallel ? 2 * pairsPerCell : pairsPerCell;
        var all = typed
            .Operations.Where(node => !node.IsShared)
            .Sum(node => Nanoseconds(node) * (node.IsForPairs ? perPair : 1));
        // A stabilized step takes at least two stages for each of its halves.
        return Math.Max(0, all - ofBuiltInModel) * (point.IsStabilized ? 8 : 1);
    }

    /// <summary>The stages of a stabilized step, and a guess at how often some lane has to take it again in short ones.
    /// </summary>
    private static double MovesPerStep(Point point)
    {
        if (!StabilizedPlan.WatchesContacts(point) || point.Model.Typed?.Replaces("push") == false)
            return StabilizedPlan.Stages(point);
        var shareRetaken = StabilizedPlan.KeepsItsShape(point) ? 0.02 : 0.25;
        return StabilizedPlan.Stages(point) + shareRetaken * StabilizedPlan.ShortSteps(point);
    }
}
