using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace Chemotaxis.Model;

/// <summary>A lone trajectory's cells, copied out of their lanes so that links can reach them in any order.</summary>
internal readonly unsafe struct LoneCells(Swarm swarm)
{
    /// <summary>A cell is one cache line: (F_x, F_y, q_x, q_y), then (x, y), then ρ.</summary>
    public const int Bytes = 64;

    private const int PositionAt = 32, DensityAt = 48;

    // After the cells come the spare lanes of their last block, and then two cells for the links that pad a list.
    private readonly AlignedArray<byte> memory = new((swarm.Cells + 12) * Bytes);

    public Link Padding => new((uint)(memory.Length - Bytes), (uint)(memory.Length - 2 * Bytes));

    [MethodImpl(Jit.Inline)]
    public ref Four Sums(nuint cell) => ref *(Four*)(memory.First + cell);

    [MethodImpl(Jit.Inline)]
    public ref double Density(nuint cell) => ref *(double*)(memory.First + cell + DensityAt);

    /// <summary>The separations of the first and the third of some links, side by side.</summary>
    [MethodImpl(Jit.Inline)]
    public Four Separations(Link* links) => Vector256.Create(Separation(links), Separation(links + 2));

    /// <summary>Takes the positions from the swarm, and resets the sums.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(double ownDensity)
    {
        var cell = memory.First;
        foreach (ref var block in swarm.Blocks)
        {
            var x = (double*)Unsafe.AsPointer(ref block.Position);
            for (var end = x + Wide.Count; x < end; x += 2, cell += 2 * Bytes)
            {
                Vector128<double> xs = Vector128.Load(x), ys = Vector128.Load(x + Wide.Count);
                Reset(cell, Firsts(xs, ys), ownDensity);
                Reset(cell + Bytes, Seconds(xs, ys), ownDensity);
            }
        }
    }

    /// <summary>Gives the sums back to the swarm.</summary>
    [MethodImpl(Jit.Hot)]
    public void Store()
    {
        var cell = memory.First;
        for (var spare = swarm.Cells; spare < swarm.Blocks.Length * Wide.Count; spare++)
            *(Four*)(cell + spare * Bytes) = *(Four*)(cell + (swarm.Cells - 1) * Bytes);
        foreach (ref var block in swarm.Blocks)
        {
            // The block holds F_x, F_y, q_x and q_y one after the other.
            var x = (double*)Unsafe.AsPointer(ref block.Force);
            for (var end = x + Wide.Count; x < end; x += 2, cell += 2 * Bytes)
            {
                Four xs = Quad.Firsts(*(Four*)cell, *(Four*)(cell + Bytes)), ys = Quad.Seconds(*(Four*)cell, *(Four*)(cell + Bytes));
                xs.GetLower().Store(x);
                ys.GetLower().Store(x + Wide.Count);
                xs.GetUpper().Store(x + 2 * Wide.Count);
                ys.GetUpper().Store(x + 3 * Wide.Count);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private Vector128<double> Separation(Link* link) =>
        *(Vector128<double>*)(memory.First + link->A + PositionAt) - *(Vector128<double>*)(memory.First + link->B + PositionAt);

    [MethodImpl(Jit.Inline)]
    private static void Reset(byte* cell, Vector128<double> position, double density)
    {
        *(Four*)cell = Four.Zero;
        *(Four*)(cell + PositionAt) = Vector256.Create(position, Vector128.Create(density));
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<double> Firsts(Vector128<double> a, Vector128<double> b) => Sse2.IsSupported ? Sse2.UnpackLow(a, b) : Vector128.Create(a[0], b[0]);

    [MethodImpl(Jit.Inline)]
    private static Vector128<double> Seconds(Vector128<double> a, Vector128<double> b) => Sse2.IsSupported ? Sse2.UnpackHigh(a, b) : Vector128.Create(a[1], b[1]);
}
