namespace Chemotaxis.Model;

/// <summary>
/// Works out the forces and contact directions of a tile. Each cell's sums run over its neighbours in ascending order.
/// The caller says how far any cell has moved since the last call.
/// </summary>
internal abstract class Interactions
{
    /// <summary>Makes the interactions of a tile with a law of the caller's choice.</summary>
    public delegate Interactions Factory(ParticleData particles, Point point);

    /// <summary>With the point's own law.</summary>
    public static Interactions For(ParticleData particles, Point point) => point.Model.Forces.Create(particles, point);

    public static Interactions For<T, TLaw>(ParticleData particles, Point point, TLaw law)
        where T : unmanaged
        where TLaw : struct, IPairLaw<T>
    {
        var range = point[Parameters.Range];
        var data = new PairData<T>(particles);
        if (particles.IsCellParallel)
        {
            var inner = InnerVerletList<T>.For(data, point, range, maySort: true);
            return new CellParallelInteractions<T, TLaw>(data, inner, law, range);
        }
        var shared = SharedVerletList<T>.For(data, point, range);
        return new ReplicaParallelInteractions<T, TLaw>(data, shared, law, range);
    }

    public abstract void FindForcesAndContacts(double travel);

    /// <summary>The contact directions may be left stale.</summary>
    public virtual void FindForces(double travel) => FindForcesAndContacts(travel);

    /// <summary>Called before the stages of a step that is watched.</summary>
    public virtual void BeginLongStep() { }

    /// <summary>The lanes of a block in which something other than a contact has changed too much since then.</summary>
    public virtual Vector<long> WasStepTooLong(int block, Vector2Wide moved) => Vector<long>.Zero;
}

/// <summary>The interactions of a pair law in the precision T.</summary>
internal abstract class Interactions<T>(PairData<T> data) : Interactions
    where T : unmanaged
{
    public PairData<T> Data { get; } = data;

    [MethodImpl(Jit.Hot)]
    public override void FindForcesAndContacts(double travel)
    {
        Sum(travel);
        Data.WriteForcesAndContacts();
    }

    /// <summary>Leaves the forces and contact directions in <see cref="PairData{T}.Sums"/>.</summary>
    public abstract void Sum(double travel);
}
