namespace Chemotaxis.Model;

/// <summary>The geometry of one pair in each lane. Both layouts measure with it, and so get the same bits.</summary>
internal readonly struct Bond
{
    /// <summary>û, or zero for cells that coincide or are out of range.</summary>
    public readonly Vector2Wide Direction;

    public readonly Wide Distance;

    [MethodImpl(Jit.Inline)]
    public Bond(Vector2Wide separation, Wide rangeSquared)
    {
        var squared = separation.LengthSquared;
        var inverse = WideMath.InverseSqrt(squared);
        Distance = squared * inverse;
        Direction = separation * inverse.Where(Vector.LessThan(squared, rangeSquared));
    }

    /// <summary>What each of the two cells adds to the other's density.</summary>
    [MethodImpl(Jit.Inline)]
    public Wide Density<TLaw>(Wide range) where TLaw : struct, IForceLaw => TLaw.Density(Distance).Where(Vector.LessThan(Distance, range));
}
