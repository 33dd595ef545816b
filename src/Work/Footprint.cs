namespace Chemotaxis.Work;

/// <summary>About how much memory simulations need. It changes no result.</summary>
internal static class Footprint
{
    /// <summary>A process of the tool with nothing to compute.</summary>
    public const double ProcessBytes = 200e6;

    /// <summary>
    /// A cell's state, its copies in a checkpoint on the way out, and its place in each neighbour list.
    /// </summary>
    /// <remarks>
    /// Fitted to the peak memory of runs of 10⁵ to 10⁶ cells under both presets, which it exceeds by 5 to 55%.
    /// </remarks>
    private const double BytesPerCell = 600,
        BytesPerNeighbour = 24;

    /// <summary>For one thread that runs this many replicates of a point, a tile at a time.</summary>
    public static double Bytes(Point point, int replicates)
    {
        var pairs = PointRules.NearPairs(point, point[Parameters.Range]);
        var bytesPerCell = BytesPerCell;
        if (point.Model.Typed is { } typed)
        {
            var fixedValues = Interpreter.Of(point);
            pairs = typed.Reaches.Sum(reach => PointRules.NearPairs(point, fixedValues.ValueOf(reach)));
            bytesPerCell += BytesPerCell / 2 + 10 * sizeof(double) * typed.Checked.Variables.Count;
        }
        return Tiling.Of(point).Next(replicates) * (point.Cells * bytesPerCell + 2 * pairs * BytesPerNeighbour);
    }
}
