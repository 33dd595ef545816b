namespace Chemotaxis.Model;

/// <summary>
/// Orders a cluster's cells like words on a page: strip by strip along its long axis, and each strip from the left.
/// So the n-th cell has much the same place in every cluster of this size. It reuses its buffers.
/// </summary>
internal sealed class StripOrder
{
    /// <summary>Where each strip ends in the order. In a round cluster, a strip is one cell high.</summary>
    private readonly int[] stripEnds;

    private readonly Vec[] turned;
    private readonly long[] keys;
    private readonly int[] order;

    public StripOrder(int cells)
    {
        var strips = (int)Math.Round(2 * Math.Sqrt(cells / Math.PI));
        stripEnds = new int[strips];
        turned = new Vec[cells];
        keys = new long[cells];
        order = new int[cells];
        for (var strip = 0; strip < strips; strip++)
        {
            // This cubic is close to the share of a disc that lies below a chord.
            var height = 2.0 * (strip + 1) / strips - 1;
            stripEnds[strip] = (int)Math.Round(cells * (0.5 + height * (0.66 - 0.16 * height * height)));
        }
    }

    /// <summary>The cells, rank by rank. Any positions give an order, also those that are not finite.</summary>
    public ReadOnlySpan<int> Of(ReadOnlySpan<Vec> positions)
    {
        TurnUpright(positions);
        SortIntoStrips();
        return order;
    }

    /// <summary>Centres the cells, and turns their principal axis into the y axis.</summary>
    private void TurnUpright(ReadOnlySpan<Vec> positions)
    {
        var centre = Vec.Mean(positions);
        // Turning a vector by itself doubles its angle, so both ends of the axis count alike.
        Vec doubled = default;
        foreach (var position in positions)
            doubled += (position - centre).Turned(position - centre);
        var axis = PortableMath.Direction(PortableMath.AngleOf(doubled) / 2);
        for (var cell = 0; cell < positions.Length; cell++)
            turned[cell] = new((positions[cell] - centre).Cross(axis), (positions[cell] - centre).Dot(axis));
    }

    private void SortIntoStrips()
    {
        for (var cell = 0; cell < keys.Length; cell++)
            keys[cell] = KeyOf(turned[cell].Y, cell);
        keys.AsSpan().Sort();
        var start = 0;
        foreach (var end in stripEnds)
        {
            var strip = keys.AsSpan(start..end);
            foreach (ref var key in strip)
                key = KeyOf(turned[CellOf(key)].X, CellOf(key));
            strip.Sort();
            start = end;
        }
        for (var rank = 0; rank < order.Length; rank++)
            order[rank] = CellOf(keys[rank]);
    }

    /// <summary>The coordinate in thousandths, and then the cell. So no two keys are equal.</summary>
    private static long KeyOf(double coordinate, int cell) => (long)(int)(1000 * coordinate) << 32 | (uint)cell;

    private static int CellOf(long key) => (int)key;
}
