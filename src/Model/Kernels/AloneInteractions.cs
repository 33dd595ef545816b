namespace Chemotaxis.Model;

/// <summary>
/// The pair loops for a lone trajectory, with one cell in each lane. Every cell gathers its own neighbours, so each pair is
/// worked out twice, but nothing has to be scattered back. The operations are those of the other layout, and so are the bits.
/// </summary>
internal sealed unsafe class AloneInteractions<TLaw> : Interactions where TLaw : struct, IForceLaw
{
    private readonly Swarm swarm;
    private readonly CellTable positions, densities;
    private readonly ShortList list;
    private readonly TLaw forceLaw;
    private readonly double range;
    private AlignedArray<Measured> measured;

    public AloneInteractions(Swarm swarm, TLaw law, double range, double skin)
    {
        (this.swarm, forceLaw, this.range) = (swarm, law, range);
        (positions, densities) = (new(swarm.Blocks.Length), new(swarm.Blocks.Length));
        // The cell that fills the rows is out of everyone's range.
        positions.Store(swarm.Blocks.Length, new(new Vec(1e15, 0)));
        list = new(swarm, positions, range, skin);
    }

    [MethodImpl(Jit.Hot)]
    public override void FindForcesAndContacts(double travel)
    {
        var cells = swarm.Blocks;
        for (var block = 0; block < cells.Length; block++) positions.Store(block, cells[block].Position);
        list.After(travel);
        if (TLaw.UsesDensity) SumDensities();
        Push();
    }

    /// <summary>This pass takes the square roots and the next one divides, which shares the slow divider evenly between them.</summary>
    [MethodImpl(Jit.Hot)]
    private void SumDensities()
    {
        if (measured.Length < list.Rows) measured = new(list.Rows + list.Rows / 4);
        var others = positions;
        var pair = measured.First;
        var cells = swarm.Blocks;
        for (var block = 0; block < cells.Length; block++)
        {
            var (position, density) = (cells[block].Position, TLaw.Density(Wide.Zero));
            for (uint* row = list.FirstRow(block), end = list.EndRow(block); row < end; row += Wide.Count, pair++)
            {
                var separation = pair->Separation = position - others.Gather(row);
                density += TLaw.Density(pair->Distance = Vector.SquareRoot(Bond.Square(separation)));
            }
            cells[block].Density = density;
            densities.Store(block, new(density, density));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Push()
    {
        var (others, law, reach) = (TLaw.UsesDensity ? densities : positions, forceLaw, new Wide(range));
        var pair = measured.First;
        var cells = swarm.Blocks;
        for (var block = 0; block < cells.Length; block++)
        {
            ref var cell = ref cells[block];
            Vector2Wide position = cell.Position, force = default, contact = default;
            var density = cell.Density;
            for (uint* row = list.FirstRow(block), end = list.EndRow(block); row < end; row += Wide.Count, pair++)
            {
                var other = others.Gather(row);
                var separation = TLaw.UsesDensity ? pair->Separation : position - other;
                var distance = TLaw.UsesDensity ? pair->Distance : Vector.SquareRoot(Bond.Square(separation));
                var inverse = Bond.Inverse(distance, reach);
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
