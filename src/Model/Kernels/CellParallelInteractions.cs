namespace Chemotaxis.Model;

/// <summary>
/// The cell-parallel pair loops. Every cell gathers its own neighbours, so each pair is
/// worked out twice, but nothing has to be scattered back. The operations are those of the other layout, and so are the
/// bits.
/// </summary>
internal sealed unsafe class CellParallelInteractions<TLaw>(
    ParticleData particles,
    InnerVerletList list,
    TLaw forceLaw,
    double range
) : Interactions
    where TLaw : struct, IForceLaw
{
    private readonly CellTable densities = new(particles.Blocks.Length);

    /// <summary>One for each row, kept from the pass over densities.</summary>
    private AlignedArray<Measured> measured;

    [MethodImpl(Jit.Hot)]
    public override void FindForcesAndContacts(double travel)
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
        var cells = particles.Blocks;
        for (var block = 0; block < cells.Length; block++)
        {
            var position = cells[block].Position;
            var density = TLaw.Density(Wide.Zero);
            for (var end = rows.End(block); row < end; row += Wide.Count, pair++)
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
        var reach = new Wide(range);
        var rows = list.Rows;
        var row = rows.Start(0);
        var pair = measured.First;
        var cells = particles.Blocks;
        for (var block = 0; block < cells.Length; block++)
        {
            ref var cell = ref cells[block];
            Vector2Wide position = cell.Position,
                force = default,
                contact = default;
            var density = cell.Density;
            for (var end = rows.End(block); row < end; row += Wide.Count, pair++)
            {
                var other = others.Gather(row);
                var separation = TLaw.UsesDensity ? pair->Separation : position - other;
                var distance = TLaw.UsesDensity ? pair->Distance : Vector.SquareRoot(PairGeometry.Square(separation));
                var inverse = PairGeometry.Inverse(distance, reach);
                var push = law.Force(distance, TLaw.UsesDensity ? density + other.X : Wide.Zero) * inverse;
                force = force.Plus(separation, push);
                contact = contact.Plus(separation, inverse);
            }
            cell.Force = force;
            cell.Contact = contact;
        }
    }

    private struct Measured
    {
        public Vector2Wide Separation;
        public Wide Distance;
    }
}
