namespace Chemotaxis.Model;

/// <summary>
/// Works out the forces and contact directions of a swarm. Each cell's sums run over its neighbours in ascending order.
/// The caller says how far any cell has moved since the last call.
/// </summary>
internal abstract class Interactions
{
    /// <summary>Makes the interactions of a swarm with a law of the caller's choice.</summary>
    public delegate Interactions Factory(Swarm swarm, Point point);

    /// <summary>With the point's own law.</summary>
    public static Interactions For(Swarm swarm, Point point) =>
        point.Model.Forces.Create(swarm, point);

    public static Interactions For<TLaw>(Swarm swarm, Point point, TLaw law) where TLaw : struct, IForceLaw
    {
        var range = point[Parameters.Range];
        return swarm.IsAlone
            ? new AloneInteractions<TLaw>(swarm, ShortList.For(swarm, point, range, maySort: true), law, range)
            : new SideBySideInteractions<TLaw>(swarm, NeighbourList.For(swarm, point, range), law, range);
    }

    public abstract void FindForcesAndContacts(double travel);

    /// <summary>The contact directions may be left stale.</summary>
    public virtual void FindForces(double travel) => FindForcesAndContacts(travel);
}
