namespace Chemotaxis.Model;

/// <summary>The hexagonal lattice of unit spacing, numbered from the centre outwards, layer by layer.</summary>
internal static class Lattice
{
    private static readonly double RowHeight = Math.Sqrt(0.75);
    private static readonly (int A, int B)[] Corners = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];

    public static int CellsIn(int layers) => 1 + 3 * layers * (layers + 1);

    /// <summary>The fewest layers around the centre that hold this many cells.</summary>
    public static int LayersFor(int cells)
    {
        var layers = 0;
        while (CellsIn(layers) < cells)
            layers++;
        return layers;
    }

    public static Vec Site(int a, int b) => new(a + b / 2.0, b * RowHeight);

    public static Vec[] Hexagon(int layers)
    {
        var sites = new Vec[CellsIn(layers)];
        var next = 1;
        for (var layer = 1; layer <= layers; layer++)
        {
            for (var side = 0; side < 6; side++)
            {
                var corner = Corners[side];
                var along = Corners[(side + 2) % 6];
                for (var k = 0; k < layer; k++)
                    sites[next++] = Site(layer * corner.A + k * along.A, layer * corner.B + k * along.B);
            }
        }
        return sites;
    }

    /// <summary>The sites closer than <paramref name="reach"/> to a site: exact up to 3, and by area beyond.</summary>
    public static double Neighbours(double reach) =>
        (reach * reach) switch
        {
            <= 1 => 0,
            <= 3 => 6,
            <= 4 => 12,
            <= 7 => 18,
            <= 9 => 30,
            var squared => Math.Ceiling(Math.PI * squared / RowHeight),
        };
}
