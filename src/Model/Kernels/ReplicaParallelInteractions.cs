using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The replica-parallel pair loops. Each cell sums its earlier neighbours in registers,
/// and the later ones add to it in memory when their turn comes.
/// </summary>
internal sealed unsafe class ReplicaParallelInteractions<T, TLaw>(
    PairData<T> data,
    SharedVerletList<T> neighbours,
    TLaw forceLaw,
    double range
) : Interactions<T>(data)
    where T : unmanaged
    where TLaw : struct, IPairLaw<T>
{
    /// <summary>One for each link, kept from the pass over densities.</summary>
    private AlignedArray<Vector<T>> distances;

    /// <summary>A compile-time switch: the compiler makes one loop for each answer.</summary>
    private interface ISums
    {
        static abstract bool WithContacts { get; }
    }

    [MethodImpl(Jit.Hot)]
    public override void Sum(double travel) => Find<ForcesAndContacts>(neighbours.After(travel));

    [MethodImpl(Jit.Hot)]
    public override void FindForces(double travel)
    {
        Find<ForcesOnly>(neighbours.After(travel));
        Data.WriteForcesAndContacts();
    }

    [MethodImpl(Jit.Hot)]
    private void SumDensities(ReadOnlySpan<BlockPair> links)
    {
        if (distances.Length < links.Length)
            distances = new(links.Length + links.Length / 4);
        var cells = Data.Storage;
        var measured = distances.First;
        var size = (uint)Unsafe.SizeOf<CellBlock<T>>();
        ref var link = ref MemoryMarshal.GetReference(links);
        for (uint a = 0, end = (uint)cells.Length * size; a < end; a += size)
        {
            var position = cells.At(a).Position;
            var density = TLaw.Density(Vector<T>.Zero);
            for (; link.A == a; link = ref Unsafe.Add(ref link, 1), measured++)
            {
                ref var other = ref cells.At(link.B);
                var distance = Vector.SquareRoot(PairGeometry.Square(position - other.Position));
                *measured = distance;
                var weight = TLaw.Density(distance);
                density += weight;
                other.Density += weight;
            }
            cells.At(a).Density = density;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Find<TSums>(ReadOnlySpan<BlockPair> links)
        where TSums : struct, ISums
    {
        if (TLaw.UsesDensity)
            SumDensities(links);
        var cells = Data.Storage;
        ref var law = ref forceLaw;
        var reach = Precision<T>.InEveryLane(range);
        var measured = distances.First;
        var size = (uint)Unsafe.SizeOf<CellBlock<T>>();
        ref var link = ref MemoryMarshal.GetReference(links);
        for (uint a = 0, end = (uint)cells.Length * size; a < end; a += size)
        {
            ref var cell = ref cells.At(a);
            Vector2Wide<T> position = cell.Position,
                force = default,
                contact = default;
            var density = cell.Density;
            for (; link.A == a; link = ref Unsafe.Add(ref link, 1), measured++)
            {
                ref var other = ref cells.At(link.B);
                var separation = position - other.Position;
                var distance = TLaw.UsesDensity ? *measured : Vector.SquareRoot(PairGeometry.Square(separation));
                var inverse = PairGeometry.Inverse(distance, reach);
                var densities = TLaw.UsesDensity ? density + other.Density : Vector<T>.Zero;
                var push = law.Force(distance, densities) * inverse;
                force = force.Plus(separation, push);
                other.Force = other.Force.Minus(separation, push);
                if (!TSums.WithContacts)
                    continue;
                contact = contact.Plus(separation, inverse);
                other.Contact = other.Contact.Minus(separation, inverse);
            }
            cell.Force = force;
            if (TSums.WithContacts)
                cell.Contact = contact;
        }
    }

    private struct ForcesAndContacts : ISums
    {
        public static bool WithContacts => true;
    }

    private struct ForcesOnly : ISums
    {
        public static bool WithContacts => false;
    }
}
