namespace Chemotaxis.Model;

/// <summary>The pair loops for one trajectory in each lane, and a force that needs every cell's density first.</summary>
internal sealed class DensityInteractions<TLaw>(Swarm swarm, NeighbourList neighbours, TLaw forceLaw, double range) : Interactions
    where TLaw : struct, IForceLaw
{
    private AlignedArray<Link> touching = new(0);
    private AlignedArray<Bond> bonds = new(0);

    public override void FindForcesAndContacts(double travel)
    {
        var links = neighbours.After(travel);
        if (touching.Length < links.Length) (touching, bonds) = (new(links.Length + links.Length / 4), new(links.Length + links.Length / 4));
        links = Touching(links);
        SumDensities(links);
        Push(links);
    }

    /// <summary>The pairs that are in contact in any lane, picked without a branch.</summary>
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<Link> Touching(ReadOnlySpan<Link> links)
    {
        var (cells, kept, count, rangeSquared) = (swarm.Storage, touching, 0, new Wide(range * range));
        foreach (ref readonly var link in links)
        {
            kept[count] = link;
            count += Vector.LessThanAny(Bond.Square(cells.At(link.A).Position - cells.At(link.B).Position), rangeSquared) ? 1 : 0;
        }
        return kept.Span[..count];
    }

    [MethodImpl(Jit.Hot)]
    private void SumDensities(ReadOnlySpan<Link> links)
    {
        var (cells, measured, rangeSquared) = (swarm.Storage, bonds, new Wide(range * range));
        foreach (ref var cell in cells.Span) (cell.Density, cell.Force, cell.Contact) = (TLaw.Density(Wide.Zero), default, default);
        for (var k = 0; k < links.Length; k++)
        {
            ref var a = ref cells.At(links[k].A);
            ref var b = ref cells.At(links[k].B);
            var bond = new Bond(Bond.Square(a.Position - b.Position), rangeSquared);
            var weight = bond.Density<TLaw>();
            a.Density += weight;
            b.Density += weight;
            measured[k] = bond;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Push(ReadOnlySpan<Link> links)
    {
        var (cells, measured, law) = (swarm.Storage, bonds, forceLaw);
        for (var k = 0; k < links.Length; k++)
        {
            ref var a = ref cells.At(links[k].A);
            ref var b = ref cells.At(links[k].B);
            var (separation, inverse) = (a.Position - b.Position, measured[k].Inverse);
            var push = law.Force(measured[k].Distance, a.Density + b.Density) * inverse;
            a.Force = a.Force.Plus(separation, push);
            b.Force = b.Force.Minus(separation, push);
            a.Contact = a.Contact.Plus(separation, inverse);
            b.Contact = b.Contact.Minus(separation, inverse);
        }
    }
}
