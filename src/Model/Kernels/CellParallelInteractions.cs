namespace Chemotaxis.Model;

/// <summary>
/// The cell-parallel pair loops. Every cell gathers its own neighbours, so each pair is
/// worked out twice, but nothing has to be scattered back. The operations are those of the other layout, and so are the
/// bits.
/// </summary>
internal sealed unsafe class CellParallelInteractions<T, TLaw>(
    PairData<T> data,
    InnerVerletList<T> list,
    TLaw forceLaw,
    double range
) : Interactions<T>(data)
    where T : unmanaged
    where TLaw : struct, IPairLaw<T>
{
    private readonly CellTable<T> densities = new(data.Storage.Length);

    /// <summary>One for each row, kept from the pass over densities.</summary>
    private AlignedArray<Measured> measured;

    [MethodImpl(Jit.Hot)]
    public override void Sum(double travel)
    {
        list.After(travel);
        if (TLaw.UsesDensity)
            SumDensities();
        Push();
    }

    /// <summary>
    /// This pass takes the square roots and the next one divides, which shares the slow divider evenly between them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void SumDensities()
    {
        var others = list.Positions;
        var rows = list.Rows;
        if (measured.Length < rows.Count)
            measured = new(rows.Count + rows.Count / 4);
        var row = rows.Start(0);
        var pair = measured.First;
        var cells = Data.Storage;
        for (var block = 0; block < cells.Length; block++)
        {
            var position = cells[block].Position;
            var density = TLaw.Density(Vector<T>.Zero);
            for (var end = rows.End(block); row < end; row += Vector<T>.Count, pair++)
            {
                var separation = position - others.Gather(row);
                var distance = Vector.SquareRoot(PairGeometry.Square(separation));
                pair->Separation = separation;
                pair->Distance = distance;
                density += TLaw.Density(distance);
            }
            cells[block].Density = density;
            densities.Store(block, new(density, density));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Push()
    {
        var others = TLaw.UsesDensity ? densities : list.Positions;
        var law = forceLaw;
        var reach = Precision<T>.InEveryLane(range);
        var rows = list.Rows;
        var row = rows.Start(0);
        var pair = measured.First;
        var cells = Data.Storage;
        for (var block = 0; block < cells.Length; block++)
        {
            ref var cell = ref cells[block];
            Vector2Wide<T> position = cell.Position,
                force = default,
                contact = default;
            var density = cell.Density;
            for (var end = rows.End(block); row < end; row += Vector<T>.Count, pair++)
            {
                var other = others.Gather(row);
                var separation = TLaw.UsesDensity ? pair->Separation : position - other;
                var distance = TLaw.UsesDensity ? pair->Distance : Vector.SquareRoot(PairGeometry.Square(separation));
                var inverse = PairGeometry.Inverse(distance, reach);
                var push = law.Force(distance, TLaw.UsesDensity ? density + other.X : Vector<T>.Zero) * inverse;
                force = force.Plus(separation, push);
                contact = contact.Plus(separation, inverse);
            }
            cell.Force = force;
            cell.Contact = contact;
        }
    }

    private struct Measured
    {
        public Vector2Wide<T> Separation;
        public Vector<T> Distance;
    }
}
