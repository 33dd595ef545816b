namespace Chemotaxis.Model;

/// <summary>
/// The replica-parallel Verlet list: the pairs of blocks that may be within reach in any lane.
/// None is ever missing, and pairs out of range add exact zeros, so the bits do not depend on when it is rebuilt.
/// It has a thin skin, and is pruned from candidates with a thick one. An infinite skin lists all pairs.
/// </summary>
internal sealed unsafe class SharedVerletList<T>(PairData<T> cells, double range, Skins skins)
    where T : unmanaged
{
    private readonly SharedOuterList<T> outer = new(cells, range, skins.Outer);
    private readonly VerletSkin<T> skin = new(cells, skins.Inner);
    private AlignedArray<BlockPair> pairs;
    private int count;

    /// <remarks>A sentinel follows them in memory, which matches no block and so ends the loops.</remarks>
    public ReadOnlySpan<BlockPair> Pairs
    {
        [MethodImpl(Jit.Inline)]
        get => new(pairs.First, count);
    }

    public static SharedVerletList<T> For(PairData<T> cells, Point point, double range)
    {
        var packing = point.Model.Packing;
        var listsAllPairs = point.Cells <= packing.MostCellsWithAllPairs;
        return new(cells, range, listsAllPairs ? Skins.AllPairs : packing.ReplicaParallelSkins);
    }

    /// <summary>
    /// Brings positions and pairs up to date, given the farthest that any cell has moved since the last call.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<BlockPair> After(double travel)
    {
        cells.ReadPositions();
        if (skin.IsUsedUp(travel))
            Renew(haveMoved: double.IsFinite(travel));
        return Pairs;
    }

    [MethodImpl(Jit.Hot)]
    private void Renew(bool haveMoved)
    {
        skin.Renew(haveMoved);
        if (!haveMoved || !outer.Skin.HasLeft(skins.Inner.Least))
            outer.Rebuild(haveMoved);
        skin.FitInto(outer.Skin);
        Prune(outer.First, outer.Count);
    }

    [MethodImpl(Jit.Hot)]
    private void Prune(Pair* offered, int length)
    {
        if (pairs.Length <= length)
            pairs = pairs.Grown(length + 1);
        var anchors = skin.Anchors;
        var withoutLeeway = Precision<T>.InEveryLane(range + VerletSkin<T>.Margin);
        var next = pairs.First;
        for (Pair* page = offered, end = offered + length; page < end; page += NearBits<T>.Most)
        {
            var near = new NearBits<T>();
            for (var pair = page + Math.Min(NearBits<T>.Most, end - page) - 1; pair >= page; pair--)
            {
                var a = anchors.First + pair->A;
                var b = anchors.First + pair->B;
                near.Test(a->Position - b->Position, withoutLeeway + a->Leeway + b->Leeway);
            }
            for (var bits = near.InAnyLane; bits != 0; bits &= bits - 1)
            {
                var (a, b) = page[uint.TrailingZeroCount(bits)];
                *next++ = BlockPair.Between(a, b);
            }
        }
        *next = BlockPair.Between(anchors.Length, 0);
        count = (int)(next - pairs.First);
    }
}
