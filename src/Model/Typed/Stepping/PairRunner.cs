using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// Runs the pair passes of one reach. Its Verlet list is brought up to date only when a pass needs it.
/// </summary>
internal sealed unsafe class PairRunner(
    ParticleData particles,
    Planner planner,
    Point point,
    double reach,
    bool maySort
)
{
    private readonly SharedVerletList? shared = particles.IsCellParallel
        ? null
        : SharedVerletList.For(particles, point, reach);
    private readonly InnerVerletList? inner = particles.IsCellParallel
        ? InnerVerletList.For(particles, point, reach, maySort)
        : null;
    private readonly List<CellTable> tables = [];
    private AlignedArray<nint> tableAddresses;
    private AlignedArray<Wide> cache;
    private double travel = double.PositiveInfinity;
    private bool isStale = true;

    public bool MaySort { get; } = maySort && particles.IsCellParallel;

    [MethodImpl(Jit.Inline)]
    public void Moved(double distance)
    {
        travel += distance;
        isStale = true;
    }

    [MethodImpl(Jit.Hot)]
    public void Update()
    {
        if (!isStale)
            return;
        shared?.After(travel);
        inner?.After(travel);
        travel = 0;
        isStale = false;
    }

    [MethodImpl(Jit.Hot)]
    public void Run(PairPass pass, KernelArguments* arguments)
    {
        Update();
        if (inner is not null)
        {
            pass.CellParallel ??= PairLoop.Compile(pass, planner, cellParallel: true);
            arguments->Pairs = (nint)inner.Rows.Start(0);
            arguments->RowStarts = (nint)inner.Rows.Starts;
            arguments->Tables = FillTables(pass, inner);
            arguments->Cache = CacheFor(pass, inner.Rows.Count * PairLoop.CachedPerRow);
            pass.CellParallel(arguments);
        }
        else if (shared is not null)
        {
            pass.ReplicaParallel ??= PairLoop.Compile(pass, planner, cellParallel: false);
            arguments->Cache = CacheFor(pass, shared.Pairs.Length);
            fixed (BlockPair* pairs = &MemoryMarshal.GetReference(shared.Pairs))
            {
                arguments->Pairs = (nint)pairs;
                pass.ReplicaParallel(arguments);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private nint CacheFor(PairPass pass, int vectors)
    {
        if (pass.Caching == Caching.Writes && cache.Length < vectors)
            cache = new(vectors + vectors / 4);
        return (nint)cache.First;
    }

    /// <summary>Where the first block keeps a value, and the bytes from there to the next block's.</summary>
    [MethodImpl(Jit.Inline)]
    private (nint Address, nint Stride) Walk(Location place) =>
        (
            (nint)Unsafe.AsPointer(ref particles.At(0, place)),
            place.IsInBlock ? sizeof(CellBlock) : particles.Layout.Width * sizeof(Wide)
        );

    [MethodImpl(Jit.Hot)]
    private nint FillTables(PairPass pass, InnerVerletList list)
    {
        var blocks = particles.Storage.Length;
        var count = (pass.Gathered.Length + 1) / 2;
        while (tables.Count < count)
            tables.Add(new(blocks));
        if (tableAddresses.Length <= count)
            tableAddresses = new(count + 1);
        tableAddresses[0] = list.Positions.Address;
        for (var k = 0; k < count; k++)
        {
            var table = tables[k];
            var (first, firstStride) = Walk(pass.GatheredFrom[2 * k]);
            var (second, secondStride) = Walk(pass.GatheredFrom[Math.Min(2 * k + 1, pass.Gathered.Length - 1)]);
            for (var block = 0; block < blocks; block++)
            {
                table.Store(block, new(*(Wide*)first, *(Wide*)second));
                first += firstStride;
                second += secondStride;
            }
            tableAddresses[k + 1] = table.Address;
        }
        return (nint)tableAddresses.First;
    }
}
