using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace Chemotaxis.Model;

/// <summary>
/// The pair loops for a lone trajectory. Four links at a time are gathered into lanes and evaluated there, and their
/// results go back to the cells one by one. The operations are those of the other layout, and so are the bits.
/// </summary>
internal sealed unsafe class AloneInteractions<TLaw> : Interactions where TLaw : struct, IForceLaw
{
    /// <summary>Results are used this many quads after they are asked for, when the slow divider has them ready.</summary>
    private const int Lag = 3;

    private readonly LoneCells loneCells;
    private readonly ShortList list;
    private readonly TLaw forceLaw;
    private readonly double range;
    private AlignedArray<Measured> measured;

    public AloneInteractions(Swarm swarm, TLaw law, double range, double skin)
    {
        (loneCells, forceLaw, this.range) = (new(swarm), law, range);
        list = new(swarm, loneCells, range, skin);
    }

    [MethodImpl(Jit.Hot)]
    public override void FindForcesAndContacts(double travel)
    {
        loneCells.Load(TLaw.Density(Wide.Zero)[0]);
        list.After(travel);
        if (measured.Length < list.Quads) measured = new(list.Quads + list.Quads / 4);
        MeasureAndUse();
        if (TLaw.UsesDensity) PushAll();
        loneCells.Store();
    }

    /// <summary>A law without density can push at once. The others sum their densities in this pass.</summary>
    [MethodImpl(Jit.Hot)]
    private void MeasureAndUse()
    {
        var (cells, law, rangeSquared) = (loneCells, forceLaw, Vector256.Create(range * range));
        var quad = measured.First;
        for (Link* links = list.First, firstUse = links + 4 * Lag, end = links + 4 * list.Quads; links < end + 4 * Lag; links += 4, quad++)
        {
            if (links < end)
            {
                Four even = cells.Separations(links), odd = cells.Separations(links + 1);
                var squared = Bond.Square(even, odd);
                quad->Even = even;
                quad->Odd = odd;
                var distance = quad->Distance = Vector256.Sqrt(squared);
                quad->Inverse = (Four.One & Vector256.LessThan(squared, rangeSquared)) / distance;
            }
            if (links < firstUse) continue;
            if (TLaw.UsesDensity) AddDensities(cells, links - 4 * Lag, quad - Lag);
            else Push(cells, law, links - 4 * Lag, quad - Lag);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void PushAll()
    {
        var (cells, law) = (loneCells, forceLaw);
        var quad = measured.First;
        for (Link* links = list.First, end = links + 4 * list.Quads; links < end; links += 4, quad++) Push(cells, law, links, quad);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddDensities(LoneCells cells, Link* links, Measured* quad)
    {
        var weights = Quad.Density<TLaw>(quad->Distance) & Vector256.GreaterThan(quad->Inverse, Four.Zero);
        Vector128<double> lower = weights.GetLower(), upper = weights.GetUpper();
        AddToBoth(cells, links[0].A, links[0].B, lower[0]);
        AddToBoth(cells, links[1].A, links[1].B, lower[1]);
        AddToBoth(cells, links[2].A, links[2].B, upper[0]);
        AddToBoth(cells, links[3].A, links[3].B, upper[1]);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddToBoth(LoneCells cells, nuint a, nuint b, double weight)
    {
        cells.Density(a) = cells.Density(a) + weight;
        cells.Density(b) = cells.Density(b) + weight;
    }

    [MethodImpl(Jit.Inline)]
    private static void Push(LoneCells cells, in TLaw law, Link* links, Measured* quad)
    {
        nuint a0 = links[0].A, b0 = links[0].B, a1 = links[1].A, b1 = links[1].B, a2 = links[2].A, b2 = links[2].B, a3 = links[3].A, b3 = links[3].B;
        var densities = !TLaw.UsesDensity ? Four.Zero : Vector256.Create(
            cells.Density(a0) + cells.Density(b0), cells.Density(a1) + cells.Density(b1),
            cells.Density(a2) + cells.Density(b2), cells.Density(a3) + cells.Density(b3));
        var inverse = quad->Inverse;
        var push = Quad.Force(law, quad->Distance, densities) * inverse;
        Four even = Quad.Firsts(push, inverse), odd = Quad.Seconds(push, inverse);
        Exchange(cells, a0, b0, Quad.Twice((double*)&quad->Even), Quad.LowerDoubled(even));
        Exchange(cells, a1, b1, Quad.Twice((double*)&quad->Odd), Quad.LowerDoubled(odd));
        Exchange(cells, a2, b2, Quad.Twice((double*)&quad->Even + 2), Quad.UpperDoubled(even));
        Exchange(cells, a3, b3, Quad.Twice((double*)&quad->Odd + 2), Quad.UpperDoubled(odd));
    }

    /// <summary>(x, y, x, y) × (F/d, F/d, 1/d, 1/d) is the force and the contact direction at once.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Exchange(LoneCells cells, nuint a, nuint b, Four separation, Four scale)
    {
        cells.Sums(a) = Vector256.FusedMultiplyAdd(separation, scale, cells.Sums(a));
        cells.Sums(b) = Quad.Subtract(separation, scale, cells.Sums(b));
    }

    /// <summary>Four links: the separations of the even and of the odd ones, and what <see cref="Bond"/> makes of them.</summary>
    private struct Measured
    {
        public Four Even, Odd, Distance, Inverse;
    }
}
