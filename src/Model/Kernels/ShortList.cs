using System.Runtime.Intrinsics;

namespace Chemotaxis.Model;

/// <summary>
/// In a lone trajectory every listed pair costs as much as a contact. So this list has only a thin skin, and is cut
/// from the neighbour list every few steps. It is padded to a multiple of four links.
/// </summary>
internal sealed unsafe class ShortList(Swarm swarm, LoneCells loneCells, double range, double skin)
{
    private const double ThinSkin = 0.12;

    /// <summary>For each set of four links, the permutation that moves them to the front.</summary>
    private static readonly Vector256<int>[] ToFront = [.. Enumerable.Range(0, 16).Select(set => Vector256.Create(
        [.. Enumerable.Range(0, 8).OrderByDescending(half => set >> half / 2 & 1)]))];

    private readonly NeighbourList neighbours = new(swarm, range + ThinSkin, skin, LoneCells.Bytes);
    private readonly Leash leash = new(swarm, ThinSkin);
    private AlignedArray<Link> links;
    private double travelSinceCut;

    public Link* First => links.First;
    public int Quads { get; private set; }

    /// <summary>Brings the list up to date with the loaded cells.</summary>
    [MethodImpl(Jit.Inline)]
    public void After(double travel)
    {
        travelSinceCut += travel;
        if (leash.Holds(travel)) return;
        Cut(neighbours.After(travelSinceCut));
        travelSinceCut = 0;
        leash.Tie();
    }

    /// <summary>Keeps the links within reach, and the last few in any case, without a branch to mispredict.</summary>
    [MethodImpl(Jit.Hot)]
    private void Cut(ReadOnlySpan<Link> near)
    {
        if (links.Length < near.Length + 4) links = new(near.Length + near.Length / 4 + 4);
        var (cells, limit) = (loneCells, Vector256.Create((range + ThinSkin) * (range + ThinSkin)));
        var kept = links.First;
        fixed (Link* first = near)
        fixed (Vector256<int>* toFront = ToFront)
        {
            for (Link* link = first, end = first + (near.Length & ~3); link < end; link += 4)
            {
                var set = Vector256.LessThan(Bond.Square(cells.Separations(link), cells.Separations(link + 1)), limit).ExtractMostSignificantBits();
                *(Vector256<int>*)kept = Vector256.ShuffleNative(*(Vector256<int>*)link, toFront[set]);
                kept += BitOperations.PopCount(set);
            }
        }
        foreach (var link in near[(near.Length & ~3)..]) *kept++ = link;
        while ((kept - links.First) % 4 != 0) *kept++ = cells.Padding;
        Quads = (int)(kept - links.First) / 4;
    }
}
