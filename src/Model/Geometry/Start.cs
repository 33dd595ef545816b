namespace Chemotaxis.Model;

/// <summary>
/// The sites that a point's cells may start on, at unit spacing. The first <see cref="Certain"/> are always taken,
/// and the other cells take a random part of the rest.
/// </summary>
internal sealed record Start(Vec[] Sites, int Certain, int Cells)
{
    private static readonly Shape[] SmallShapes =
    [
        Shape.Named("dimer"),
        Shape.Named("trimer"),
        Shape.Named("tetramer"),
    ];

    public static Start Of(Point point) => Of(point.Shape, point.Cells, point.Model.Packing);

    public static Start Of(Shape? shape, int cells, Packing packing)
    {
        shape ??= packing.KeepsNeighbours && cells is >= 2 and <= 4 ? SmallShapes[cells - 2] : null;
        if (shape is not null)
            return new([.. shape.Sites], cells, cells);
        var layers = Lattice.LayersFor(cells);
        return new(
            Lattice.Hexagon(layers),
            Lattice.CellsIn(layers) == cells ? cells : Lattice.CellsIn(layers - 1),
            cells
        );
    }

    /// <summary>Whether the springs of the start form triangles throughout, so that no part of it can swing.</summary>
    public static bool IsBraced(Point point) =>
        point.Shape is { } shape
            ? shape is { IsNamed: true, Name: not "chain" }
            : point.Cells <= 4 || point.Cells == Lattice.CellsIn(Lattice.LayersFor(point.Cells));

    /// <summary>One replicate's arrangement about its centre of mass, before it is scaled and turned.</summary>
    public void Arrange(StreamKey key, int replicate, Span<Vec> cells)
    {
        Sites.AsSpan(0, Certain).CopyTo(cells);
        // Selection sampling: every subset is equally likely, and the cells stay in the order of their sites.
        for (int site = Certain, placed = Certain; placed < Cells; site++)
        {
            if (key.Uniform(replicate, Purpose.OuterLayer, site) * (Sites.Length - site) < Cells - placed)
                cells[placed++] = Sites[site];
        }
        var centre = Vec.Mean(cells);
        foreach (ref var cell in cells)
            cell -= centre;
    }

    /// <summary>The chance that two different sites are both taken.</summary>
    public double ChanceOfBoth(int first, int second)
    {
        double drawn = Cells - Certain,
            among = Sites.Length - Certain;
        return (first < Certain, second < Certain) switch
        {
            (true, true) => 1,
            (false, false) => drawn / among * (drawn - 1) / (among - 1),
            _ => drawn / among,
        };
    }
}
