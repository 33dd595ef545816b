namespace Chemotaxis.Model;

/// <summary>The pair loops for one trajectory in each lane.</summary>
internal sealed class SideBySideInteractions<TLaw>(Swarm swarm, NeighbourList neighbours, TLaw forceLaw, double range) : Interactions
    where TLaw : struct, IForceLaw
{
    /// <summary>Pairs are measured this many at a time, which keeps the measurements in the nearest cache.</summary>
    private const int Stretch = 64;

    private AlignedArray<Bond> bonds = new(Stretch);
    private Pair[] touching = [];

    private interface ISums
    {
        static abstract bool WithContacts { get; }
    }

    public override void AddForcesAndContacts(double travel) => Add<ForcesAndContacts>(neighbours.After(travel));

    public override void AddForces(double travel) => Add<ForcesAlone>(neighbours.After(travel));

    [MethodImpl(Jit.Hot)]
    private void Add<TSums>(ReadOnlySpan<Pair> pairs) where TSums : struct, ISums
    {
        if (TLaw.UsesDensity)
        {
            pairs = Touching(pairs);
            Measure(pairs);
            SumDensities(pairs);
            Push<TSums>(pairs);
            return;
        }
        for (var first = 0; first < pairs.Length; first += Stretch)
        {
            var some = pairs.Slice(first, Math.Min(Stretch, pairs.Length - first));
            Measure(some);
            Push<TSums>(some);
        }
    }

    /// <summary>The pairs that are in contact in any lane, picked without a branch.</summary>
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<Pair> Touching(ReadOnlySpan<Pair> pairs)
    {
        if (touching.Length < pairs.Length) (touching, bonds) = (new Pair[2 * pairs.Length], new(2 * pairs.Length));
        ref var cells = ref swarm.Blocks[0];
        var (kept, count, rangeSquared) = (touching, 0, new Wide(range * range));
        foreach (var pair in pairs)
        {
            var separation = Unsafe.Add(ref cells, pair.A).Position - Unsafe.Add(ref cells, pair.B).Position;
            kept[count] = pair;
            count += Vector.LessThanAny(separation.LengthSquared, rangeSquared) ? 1 : 0;
        }
        return kept.AsSpan(0, count);
    }

    [MethodImpl(Jit.Hot)]
    private void Measure(ReadOnlySpan<Pair> pairs)
    {
        ref var cells = ref swarm.Blocks[0];
        ref var bond = ref bonds[0];
        var rangeSquared = new Wide(range * range);
        foreach (var pair in pairs)
        {
            bond = new(Unsafe.Add(ref cells, pair.A).Position - Unsafe.Add(ref cells, pair.B).Position, rangeSquared);
            bond = ref Unsafe.Add(ref bond, 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SumDensities(ReadOnlySpan<Pair> pairs)
    {
        foreach (ref var block in swarm.Blocks) block.Density = TLaw.Density(Wide.Zero);
        ref var cells = ref swarm.Blocks[0];
        ref var bond = ref bonds[0];
        var reach = new Wide(range);
        foreach (var pair in pairs)
        {
            var weight = bond.Density<TLaw>(reach);
            Unsafe.Add(ref cells, pair.A).Density += weight;
            Unsafe.Add(ref cells, pair.B).Density += weight;
            bond = ref Unsafe.Add(ref bond, 1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Push<TSums>(ReadOnlySpan<Pair> pairs) where TSums : struct, ISums
    {
        ref var cells = ref swarm.Blocks[0];
        ref var bond = ref bonds[0];
        var law = forceLaw;
        foreach (var pair in pairs)
        {
            ref var a = ref Unsafe.Add(ref cells, pair.A);
            ref var b = ref Unsafe.Add(ref cells, pair.B);
            var direction = bond.Direction;
            var push = direction * law.Force(bond.Distance, TLaw.UsesDensity ? a.Density + b.Density : Wide.Zero);
            a.Force += push;
            b.Force -= push;
            if (TSums.WithContacts)
            {
                a.Contact += direction;
                b.Contact -= direction;
            }
            bond = ref Unsafe.Add(ref bond, 1);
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
