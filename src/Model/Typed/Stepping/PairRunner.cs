using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// Runs the pair passes of one reach. Its Verlet list is brought up to date only when a pass needs it.
/// </summary>
internal unsafe interface IPairRunner
{
    bool MaySort { get; }

    void Moved(double distance);

    void Update();

    void Run(PairPass pass, KernelArguments* ofCells);
}

/// <summary>Runs the pair passes of one reach in the precision T.</summary>
internal sealed unsafe class PairRunner<T>(PairData<T> data, Planner planner, Point point, double reach, bool maySort)
    : IPairRunner
    where T : unmanaged
{
    private readonly SharedVerletList<T>? shared = data.Particles.IsCellParallel
        ? null
        : SharedVerletList<T>.For(data, point, reach);
    private readonly InnerVerletList<T>? inner = data.Particles.IsCellParallel
        ? InnerVerletList<T>.For(data, point, reach, maySort)
        : null;
    private readonly List<CellTable<T>> tables = [];
    private AlignedArray<nint> tableAddresses;
    private AlignedArray<Wide> cache;
    private double travel = double.PositiveInfinity;
    private bool isStale = true;

    public bool MaySort { get; } = maySort && data.Particles.IsCellParallel;

    [MethodImpl(Jit.Hot)]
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
    public void Run(PairPass pass, KernelArguments* ofCells)
    {
        Update();
        if (Precision<T>.IsDouble)
        {
            Sum(pass, ofCells);
            return;
        }
        var arguments = *ofCells;
        arguments.Cells = (nint)data.Storage.First;
        arguments.Columns = (nint)data.Columns.First;
        arguments.Blocks = data.Storage.Length;
        foreach (var place in pass.ReadFrom)
            data.Read(place);
        Sum(pass, &arguments);
        foreach (var sum in pass.Sums)
            data.Write(sum.To);
    }

    [MethodImpl(Jit.Inline)]
    private void Sum(PairPass pass, KernelArguments* arguments)
    {
        if (inner is not null)
        {
            pass.CellParallel ??= PairLoop<T>.Compile(pass, planner, cellParallel: true);
            arguments->Pairs = (nint)inner.Rows.Start(0);
            arguments->RowStarts = (nint)inner.Rows.Starts;
            arguments->Tables = FillTables(pass, inner);
            arguments->Cache = CacheFor(pass, inner.Rows.Count * PairLoop<T>.CachedPerRow);
            pass.CellParallel(arguments);
        }
        else if (shared is not null)
        {
            pass.ReplicaParallel ??= PairLoop<T>.Compile(pass, planner, cellParallel: false);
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

    [MethodImpl(Jit.Hot)]
    private nint FillTables(PairPass pass, InnerVerletList<T> list)
    {
        var blocks = data.Storage.Length;
        var count = (pass.Gathered.Length + 1) / 2;
        while (tables.Count < count)
            tables.Add(new(blocks));
        if (tableAddresses.Length <= count)
            tableAddresses = new(count + 1);
        tableAddresses[0] = list.Positions.Address;
        for (var k = 0; k < count; k++)
        {
            var table = tables[k];
            var first = data.At(pass.GatheredFrom[2 * k]);
            var second = data.At(pass.GatheredFrom[Math.Min(2 * k + 1, pass.Gathered.Length - 1)]);
            for (var block = 0; block < blocks; block++)
                table.Store(block, new(first[block], second[block]));
            tableAddresses[k + 1] = table.Address;
        }
        return (nint)tableAddresses.First;
    }
}
