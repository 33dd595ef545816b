namespace Chemotaxis.Model;

/// <summary>
/// Works out the forces and contact directions of a swarm. Each cell's sums run over its neighbours in ascending order.
/// The caller says how far any cell has moved since the last call.
/// </summary>
internal abstract class Interactions
{
    /// <summary>Makes the interactions of a swarm with a law of the caller's choice.</summary>
    public delegate Interactions Factory(Swarm swarm, Point point);

    /// <summary>With the law that the point's preset names.</summary>
    public static Interactions For(Swarm swarm, Point point) =>
        point.HasSprings ? For(swarm, point, new SpringForce(point)) : For(swarm, point, new WarrenForce(point));

    public static Interactions For<TLaw>(Swarm swarm, Point point, TLaw law) where TLaw : struct, IForceLaw
    {
        var (range, skins) = (point[Parameters.Range], Skins.For(point));
        if (swarm.IsAlone)
        {
            // The stabilized integrator keeps moves by slot while it asks for forces, so its cells must stay where they are.
            var reseating = point.HasSprings || point.IsStabilized ? null : new Reseating(swarm);
            return new AloneInteractions<TLaw>(swarm, new(swarm, range, skins, reseating), law, range);
        }
        // In some lane, each pair of a small fluid cluster is always near.
        var listsAllPairs = swarm.Cells <= (point.HasSprings ? 4 : Tiling.MostFluidCellsSideBySide);
        var neighbours = new NeighbourList(swarm, range, listsAllPairs ? double.PositiveInfinity : skins.Long);
        return new SideBySideInteractions<TLaw>(swarm, neighbours, law, range);
    }

    public abstract void FindForcesAndContacts(double travel);

    /// <summary>The contact directions may be left stale.</summary>
    public virtual void FindForces(double travel) => FindForcesAndContacts(travel);
}
