namespace Chemotaxis.Model;

/// <summary>
/// The cells as a pair loop of precision T sees them. For double, that is the particles' own memory. For float it is a
/// copy, in which a block has twice the lanes, and so stands for two of the particles' blocks.
/// </summary>
internal sealed unsafe class PairData<T>
    where T : unmanaged
{
    private readonly AlignedArray<Halves> halves;
    private readonly int width;

    public PairData(ParticleData particles)
    {
        Particles = particles;
        width = particles.Layout.Width;
        var folded = Vector<T>.Count / Wide.Count;
        Groups = (particles.Groups + folded - 1) / folded;
        BlocksPerGroup = particles.IsCellParallel ? (particles.BlocksPerGroup + folded - 1) / folded : particles.Cells;
        if (Precision<T>.IsDouble)
        {
            Storage = (AlignedArray<CellBlock<T>>)(object)particles.Storage;
            Columns = (AlignedArray<Vector<T>>)(object)particles.Columns;
            Sums = new(particles.Storage, default);
            return;
        }
        Storage = new(Groups * BlocksPerGroup);
        Columns = new(checked(Storage.Length * width));
        halves = new(Storage.Length);
        var apart = particles.IsCellParallel ? 1 : particles.Cells;
        var addresses = new AlignedArray<nint>(particles.Storage.Length);
        for (var block = 0; block < halves.Length; block++)
        {
            var low = block + block / apart * apart;
            halves[block] = new(low, low + apart < particles.Storage.Length ? low + apart : low);
            addresses[halves[block].High] = (nint)(Storage.First + block) + sizeof(Vector<T>) / 2;
            addresses[low] = (nint)(Storage.First + block);
        }
        Sums = new(particles.Storage, addresses);
    }

    public ParticleData Particles { get; }
    public int Groups { get; }
    public int BlocksPerGroup { get; }
    public AlignedArray<CellBlock<T>> Storage { get; }
    public AlignedArray<Vector<T>> Columns { get; }
    public PairSums<T> Sums { get; }

    [MethodImpl(Jit.Inline)]
    public Strided<T> At(Location place) => Strided<T>.At(place, Storage.First, Columns.First, width);

    /// <summary>Floats count from each trajectory's first cell, so a cluster loses no digit as it travels.</summary>
    [MethodImpl(Jit.Inline)]
    public void ReadPositions()
    {
        if (!Precision<T>.IsDouble)
            NarrowPositions();
    }

    /// <summary>Gives the particles the forces and contact directions that were summed here.</summary>
    [MethodImpl(Jit.Inline)]
    public void WriteForcesAndContacts()
    {
        if (!Precision<T>.IsDouble)
            WidenForcesAndContacts();
    }

    /// <summary>Rounds one value of every particle into the copy.</summary>
    [MethodImpl(Jit.Hot)]
    public void Read(Location place)
    {
        var exact = OfParticles(place);
        var copy = At(place);
        var sources = halves;
        for (nint block = 0; block < sources.Length; block++)
            copy[block] = Precision<T>.Narrow(exact[sources[block].Low], exact[sources[block].High]);
    }

    /// <summary>Gives the particles one value of the copy.</summary>
    [MethodImpl(Jit.Hot)]
    public void Write(Location place)
    {
        var exact = OfParticles(place);
        var copy = At(place);
        var targets = halves;
        for (nint block = 0; block < targets.Length; block++)
        {
            var values = copy[block];
            exact[targets[block].High] = Precision<T>.High(values);
            exact[targets[block].Low] = Precision<T>.Low(values);
        }
    }

    [MethodImpl(Jit.Inline)]
    private Strided<double> OfParticles(Location place) =>
        Strided<double>.At(place, Particles.Storage.First, Particles.Columns.First, width);

    [MethodImpl(Jit.Hot)]
    private void NarrowPositions()
    {
        var cells = Particles.Storage;
        var copies = Storage;
        var sources = halves;
        for (var group = 0; group < Groups; group++)
        {
            var first = group * BlocksPerGroup;
            var lowOrigin = Particles.FirstCellOf(2 * group);
            var highOrigin = Particles.FirstCellOf(Math.Min(2 * group + 1, Particles.Groups - 1));
            for (nint block = first, end = first + BlocksPerGroup; block < end; block++)
            {
                var low = cells[sources[block].Low].Position - lowOrigin;
                var high = cells[sources[block].High].Position - highOrigin;
                copies[block].Position = new(Precision<T>.Narrow(low.X, high.X), Precision<T>.Narrow(low.Y, high.Y));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WidenForcesAndContacts()
    {
        var cells = Particles.Storage;
        var sums = Sums;
        for (nint block = 0; block < cells.Length; block++)
        {
            cells[block].Force = sums.Force(block);
            cells[block].Contact = sums.Contact(block);
        }
    }

    /// <summary>
    /// The particles' blocks that one block stands for. A block without a partner is both: its low half comes last.
    /// </summary>
    private readonly record struct Halves(int Low, int High);
}
