using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>The pair loop for one trajectory in each lane, and a force that depends on distance alone.</summary>
internal sealed class PairInteractions<TLaw>(Swarm swarm, NeighbourList neighbours, TLaw forceLaw, double range) : Interactions
    where TLaw : struct, IForceLaw
{
    /// <summary>A compile-time switch: the compiler makes one loop for each answer.</summary>
    private interface ISums
    {
        static abstract bool WithContacts { get; }
    }

    public override void FindForcesAndContacts(double travel) => Find<ForcesAndContacts>(neighbours.After(travel));

    public override void FindForces(double travel) => Find<ForcesAlone>(neighbours.After(travel));

    /// <summary>Each cell sums its earlier neighbours in registers. The later ones add to it in memory when their turn comes.</summary>
    [MethodImpl(Jit.Hot)]
    private void Find<TSums>(ReadOnlySpan<Link> links) where TSums : struct, ISums
    {
        var (cells, law, rangeSquared) = (swarm.Storage, forceLaw, new Wide(range * range));
        var size = (uint)Unsafe.SizeOf<CellBlock>();
        ref var link = ref MemoryMarshal.GetReference(links);
        for (uint a = 0, end = (uint)cells.Length * size; a < end; a += size)
        {
            ref var cell = ref cells.At(a);
            Vector2Wide position = cell.Position, force = default, contact = default;
            for (; link.A == a; link = ref Unsafe.Add(ref link, 1))
            {
                ref var other = ref cells.At(link.B);
                var separation = position - other.Position;
                var bond = new Bond(Bond.Square(separation), rangeSquared);
                var push = law.Force(bond.Distance, Wide.Zero) * bond.Inverse;
                force = force.Plus(separation, push);
                other.Force = other.Force.Minus(separation, push);
                if (!TSums.WithContacts) continue;
                contact = contact.Plus(separation, bond.Inverse);
                other.Contact = other.Contact.Minus(separation, bond.Inverse);
            }
            cell.Force = force;
            if (TSums.WithContacts) cell.Contact = contact;
        }
    }

    private struct ForcesAndContacts : ISums
    {
        public static bool WithContacts => true;
    }

    private struct ForcesAlone : ISums
    {
        public static bool WithContacts => false;
    }
}
