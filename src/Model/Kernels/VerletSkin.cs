namespace Chemotaxis.Model;

/// <summary>
/// Tells when a Verlet list must be renewed: once a cell has used up its leeway. A cluster that moves as a whole
/// changes no distance, so its own displacement is taken off.
/// </summary>
/// <remarks>
/// In a droplet, the fastest cell moves ten times as far as the median, and stays fast for a while. So cells get leeway
/// by how far they went the last time. That makes a list last three times as long as one skin for all.
/// </remarks>
internal sealed unsafe class VerletSkin<T>(PairData<T> cells, Leeway leeway)
    where T : unmanaged
{
    /// <summary>
    /// Lists look so much further than they must, and outer lists twice that, since two skins' rounding adds up. It
    /// covers floats as far out as <see cref="MixedArithmetic.Farthest"/>.
    /// </summary>
    public const double Margin = 1e-3;

    /// <summary>A cell's leeway beyond the least, for each unit of its last displacement.</summary>
    private const double Growth = 1.7;

    /// <summary>How far any cell may still move before the cells must be looked at.</summary>
    private double slack = -1;

    /// <summary>Room for <see cref="Follow"/>, which few skins need.</summary>
    private T[]? leewayOfSlot;

    /// <summary>One for each block.</summary>
    public AlignedArray<Anchor<T>> Anchors { get; } = new(cells.Storage.Length);

    /// <param name="travel">
    /// The farthest that any cell has moved since the last call; infinite if they were placed anew.
    /// </param>
    [MethodImpl(Jit.Inline)]
    public bool IsUsedUp(double travel)
    {
        slack -= travel;
        if (slack > 0)
            return false;
        return !double.IsFinite(travel) || !AllAreWithinLeeway();
    }

    /// <summary>Anchors the cells where they are now.</summary>
    /// <param name="haveMoved">Whether they got there from the last anchors, and were not placed anew.</param>
    [MethodImpl(Jit.Hot)]
    public void Renew(bool haveMoved)
    {
        var least = Precision<T>.InEveryLane(leeway.Least);
        var most = Precision<T>.InEveryLane(haveMoved ? leeway.Most : leeway.Least);
        var growth = Precision<T>.InEveryLane(Growth);
        var blocks = cells.Storage;
        var anchors = Anchors;
        for (var first = 0; first < blocks.Length; first += cells.BlocksPerGroup)
        {
            var drift = DriftOf(first);
            for (nint k = first, end = first + cells.BlocksPerGroup; k < end; k++)
            {
                var moved = DistanceMoved(k, drift);
                anchors[k].Position = blocks[k].Position;
                anchors[k].Leeway = WideMath.Lesser(WideMath.Fma(moved, growth, least), most);
            }
        }
        slack = leeway.Least;
    }

    /// <summary>Whether every cell has this much of its leeway left.</summary>
    [MethodImpl(Jit.Hot)]
    public bool HasLeft(double length)
    {
        var needed = Precision<T>.InEveryLane(length);
        var enough = Vector<T>.AllBitsSet;
        for (var first = 0; first < Anchors.Length; first += cells.BlocksPerGroup)
        {
            var drift = DriftOf(first);
            for (nint k = first, end = first + cells.BlocksPerGroup; k < end; k++)
                enough &= Vector.GreaterThanOrEqual(LeftOf(k, drift), needed);
        }
        return enough.As<T, int>() == Vector<int>.AllBitsSet;
    }

    /// <summary>Cuts each cell's leeway to what it has left of an outer one.</summary>
    [MethodImpl(Jit.Hot)]
    public void FitInto(VerletSkin<T> outer)
    {
        var anchors = Anchors;
        for (var first = 0; first < anchors.Length; first += cells.BlocksPerGroup)
        {
            var drift = outer.DriftOf(first);
            for (nint k = first, end = first + cells.BlocksPerGroup; k < end; k++)
                anchors[k].Leeway = WideMath.Lesser(outer.LeftOf(k, drift), anchors[k].Leeway);
        }
    }

    /// <summary>Takes the leeways along with cells that were moved to other slots just after a renewal.</summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(ReadOnlySpan<Slot> from, ReadOnlySpan<Slot> to)
    {
        var anchors = Anchors;
        leewayOfSlot ??= new T[anchors.Length * Vector<T>.Count];
        for (var k = 0; k < anchors.Length; k++)
            anchors[k].Leeway.CopyTo(leewayOfSlot, k * Vector<T>.Count);
        for (var rank = 0; rank < from.Length; rank++)
        {
            var (block, lane) = uint.DivRem((uint)to[rank].Index, (uint)Vector<T>.Count);
            anchors[(nint)block].Leeway.Lane((int)lane) = leewayOfSlot[from[rank].Index];
        }
        for (var k = 0; k < anchors.Length; k++)
            anchors[k].Position = cells.Storage[k].Position;
    }

    [MethodImpl(Jit.Inline)]
    private Vector<T> LeftOf(nint block, Vector2Wide<T> drift) => Anchors[block].Leeway - DistanceMoved(block, drift);

    [MethodImpl(Jit.Inline)]
    private Vector<T> DistanceMoved(nint block, Vector2Wide<T> drift) =>
        Vector.SquareRoot((cells.Storage[block].Position - Anchors[block].Position - drift).LengthSquared);

    /// <summary>In a fluid this is asked at nearly every step, so it takes no roots. NaN is not within.</summary>
    [MethodImpl(Jit.Hot)]
    private bool AllAreWithinLeeway()
    {
        var within = Vector<T>.AllBitsSet;
        var greatest = Vector<T>.Zero;
        for (var first = 0; first < Anchors.Length; first += cells.BlocksPerGroup)
        {
            var drift = DriftOf(first);
            var block = cells.Storage.First + first;
            var anchor = Anchors.First + first;
            for (var end = anchor + cells.BlocksPerGroup; anchor < end; anchor++, block++)
            {
                var squared = (block->Position - anchor->Position - drift).LengthSquared;
                within &= Vector.LessThan(squared, anchor->Leeway * anchor->Leeway);
                greatest = Vector.MaxNative(greatest, squared);
            }
        }
        var ofBothHalves = Vector.MaxNative(Precision<T>.Low(greatest), Precision<T>.High(greatest));
        slack = leeway.Least - Math.Sqrt(WideMath.GreatestLane(ofBothHalves));
        return within.As<T, int>() == Vector<int>.AllBitsSet;
    }

    /// <summary>The mean displacement of each trajectory in the group that begins with this block.</summary>
    [MethodImpl(Jit.Inline)]
    private Vector2Wide<T> DriftOf(int first)
    {
        Vector2Wide<T> sum = default;
        var block = cells.Storage.First + first;
        var anchor = Anchors.First + first;
        for (var end = anchor + cells.BlocksPerGroup; anchor < end; anchor++, block++)
            sum += block->Position - anchor->Position;
        if (!cells.Particles.IsCellParallel)
            return sum * Precision<T>.InEveryLane(1.0 / cells.BlocksPerGroup);
        var total = new Vector2Wide<T>(new(Vector.Sum(sum.X)), new(Vector.Sum(sum.Y)));
        return total * Precision<T>.InEveryLane(1.0 / (cells.BlocksPerGroup * Vector<T>.Count));
    }
}
