using System.Collections.Concurrent;

namespace Chemotaxis.Model;

/// <summary>
/// How fast a cluster's stiffest vibration relaxes. This rate bounds Euler's step and sets the stabilized stages.
/// </summary>
internal static class SpringStiffness
{
    /// <summary>Larger clusters are within 2% of the endless lattice.</summary>
    private const int MostCellsSolved = 217;

    private static readonly ConcurrentDictionary<(Shape?, int Cells, double Reach), double> Factors = new();

    public static double FastestRate(Point point) => Stiffest(point) * ShapeFactor(point);

    /// <summary>The same, whatever shape the cells take later.</summary>
    public static double FastestRateOfAnyShape(Point point) =>
        Stiffest(point) * Math.Max(ShapeFactor(point), Math.Min(point.Cells, 6));

    public static double OfStretch(Point point) => point[Parameters.Adhesion] / (point[Parameters.Range] - 1);

    public static double Stiffest(Point point) => Math.Max(point[Parameters.Repulsion], OfStretch(point));

    /// <summary>The rate for springs of unit stiffness: 2 for a pair, and up to 6 for a large cluster.</summary>
    private static double ShapeFactor(Point point)
    {
        var range = point[Parameters.Range];
        // Springs that reach second neighbours pull the cluster in, and so bring more of them within reach.
        var reach = range / Math.Min(point[Parameters.Spacing], range * range > 3 ? 0.7 : 1);
        var neighbours = Lattice.Neighbours(reach);
        if (point.Shape is { Sites.Count: <= MostCellsSolved } shape)
            return Factors.GetOrAdd((shape, 0, reach), _ => Math.Max(2, LargestEigenvalue([.. shape.Sites], reach)));
        if (point.Cells > MostCellsSolved || neighbours > 6)
            return Math.Min(point.Cells, neighbours);
        // A part of the outer layer is never stiffer than the whole of it.
        return Factors.GetOrAdd((null, point.Cells, 0), key =>
            LargestEigenvalue(Start.Of(null, key.Cells, Packing.Solid).Sites, 1.2)
        );
    }

    /// <summary>
    /// Power iteration on the stiffness matrix, rounded up to a hundredth. It sets stage counts, so it must be
    /// portable.
    /// </summary>
    private static double LargestEigenvalue(Vec[] sites, double reach)
    {
        var bonds = PairSearch.Within(sites, reach).Where(bond => sites[bond.A] != sites[bond.B]).ToArray();
        var mode = sites.Select((_, cell) => PortableMath.Direction(cell * cell + 1.0)).ToArray();
        var eigenvalue = 0.0;
        for (var iteration = 0; iteration < 400 && bonds.Length > 0; iteration++)
        {
            var force = new Vec[sites.Length];
            foreach (var (a, b) in bonds)
            {
                var bond = sites[a] - sites[b];
                var pull = bond * (bond.Dot(mode[a] - mode[b]) / bond.LengthSquared);
                force[a] = force[a] + pull;
                force[b] = force[b] - pull;
            }
            eigenvalue = Math.Sqrt(force.Sum(each => each.LengthSquared));
            for (var cell = 0; cell < mode.Length; cell++)
                mode[cell] = force[cell] / eigenvalue;
        }
        return Math.Ceiling(100 * eigenvalue - 1e-6) / 100;
    }
}
