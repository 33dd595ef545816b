using System.Runtime.Intrinsics;

namespace Chemotaxis.Model;

/// <summary>
/// The pair loops for a lone trajectory. Contacts are gathered into the lanes and evaluated there, and the results
/// go back to their cells one contact at a time, in the order of the list.
/// </summary>
internal sealed unsafe class AloneInteractions<TLaw>(Swarm swarm, NeighbourList neighbours, TLaw forceLaw, double range) : Interactions
    where TLaw : struct, IForceLaw
{
    // One entry for each cell: (x, y), ρ, and (F_x, F_y, q_x, q_y).
    private readonly AlignedArray<Vector128<double>> positions = new(swarm.Blocks.Length * Wide.Count);
    private readonly AlignedArray<double> densities = new(swarm.Blocks.Length * Wide.Count);
    private readonly AlignedArray<Vector256<double>> sums = new(swarm.Blocks.Length * Wide.Count);

    private AlignedArray<Pair> contacts = new(0);
    private AlignedArray<Bond> bonds = new(0);
    private int count;

    private int Blocks => (count + Wide.Count - 1) / Wide.Count;

    public override void AddForces(double travel) => AddForcesAndContacts(travel);

    [MethodImpl(Jit.Hot)]
    public override void AddForcesAndContacts(double travel)
    {
        var pairs = neighbours.After(travel);
        if (contacts.Length < pairs.Length + Wide.Count)
            (contacts, bonds) = (new(2 * pairs.Length + Wide.Count), new(2 * pairs.Length / Wide.Count + 2));
        Load();
        Select(pairs);
        Measure();
        if (TLaw.UsesDensity) SumDensities();
        Push();
        Store();
    }

    [MethodImpl(Jit.Hot)]
    private void Load()
    {
        var position = (Vector128<double>*)Unsafe.AsPointer(ref positions[0]);
        foreach (ref var block in swarm.Blocks)
        {
            Transpose.Scatter(block.Position, position);
            position += Wide.Count;
        }
        sums.Span.Clear();
    }

    /// <summary>Keeps the pairs in contact, without a branch. In a rigid cluster nearly all are, and the test would not pay.</summary>
    [MethodImpl(Jit.Hot)]
    private void Select(ReadOnlySpan<Pair> pairs)
    {
        var (position, kept) = (positions, contacts);
        var (found, rangeSquared) = (0, range * range * (1 + 1e-12));
        if (TLaw.UsesDensity)
        {
            foreach (var pair in pairs)
            {
                var separation = position[pair.A] - position[pair.B];
                kept[found] = pair;
                found += Vector128.Sum(separation * separation) < rangeSquared ? 1 : 0;
            }
        }
        else
        {
            pairs.CopyTo(kept.Span);
            found = pairs.Length;
        }
        // A cell paired with itself fills the last block, and its direction is zero.
        kept.Span.Slice(found, Wide.Count).Clear();
        count = found;
    }

    [MethodImpl(Jit.Hot)]
    private void Measure()
    {
        var position = (Vector128<double>*)Unsafe.AsPointer(ref positions[0]);
        var contact = (Pair*)Unsafe.AsPointer(ref contacts[0]);
        var rangeSquared = new Wide(range * range);
        foreach (ref var bond in bonds.Span[..Blocks])
        {
            bond = new(Transpose.Separations(position, contact), rangeSquared);
            contact += Wide.Count;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SumDensities()
    {
        var (density, contact, bond) = (densities, contacts, bonds);
        var (total, reach) = (count, new Wide(range));
        density.Span.Fill(TLaw.Density(Wide.Zero)[0]);
        for (var first = 0; first < total; first += Wide.Count)
        {
            var weight = bond[first / Wide.Count].Density<TLaw>(reach);
            for (var lane = 0; lane < Math.Min(Wide.Count, total - first); lane++)
            {
                density[contact[first + lane].A] += weight.Lane(lane);
                density[contact[first + lane].B] += weight.Lane(lane);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Push()
    {
        var law = forceLaw;
        var density = (double*)Unsafe.AsPointer(ref densities[0]);
        var sum = (Vector256<double>*)Unsafe.AsPointer(ref sums[0]);
        var contact = (Pair*)Unsafe.AsPointer(ref contacts[0]);
        foreach (ref var bond in bonds.Span[..Blocks])
        {
            var force = law.Force(bond.Distance, TLaw.UsesDensity ? Transpose.Sums(density, contact) : Wide.Zero);
            Transpose.AddAndSubtract(bond.Direction * force, bond.Direction, sum, contact);
            contact += Wide.Count;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Store()
    {
        sums.Span[swarm.Cells..].Fill(sums[swarm.Cells - 1]);
        var sum = (Vector256<double>*)Unsafe.AsPointer(ref sums[0]);
        foreach (ref var block in swarm.Blocks)
        {
            Transpose.Gather(sum, out block.Force, out block.Contact);
            sum += Wide.Count;
        }
    }
}
