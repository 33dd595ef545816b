namespace Chemotaxis.Model;

/// <summary>One plane vector in each lane, so that vector code reads like the formula.</summary>
[method: MethodImpl(Jit.Inline)]
internal struct Vector2Wide(Wide x, Wide y)
{
    public Wide X = x,
        Y = y;

    [MethodImpl(Jit.Inline)]
    public Vector2Wide(Vec inEveryLane)
        : this(new Wide(inEveryLane.X), new Wide(inEveryLane.Y)) { }

    public readonly Wide LengthSquared
    {
        [MethodImpl(Jit.Inline)]
        get => Vector.FusedMultiplyAdd(X, X, Y * Y);
    }

    public Vec this[int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => new(X.Lane(lane), Y.Lane(lane));
        [MethodImpl(Jit.Inline)]
        set => (X.Lane(lane), Y.Lane(lane)) = value;
    }

    [MethodImpl(Jit.Inline)]
    public static Vector2Wide operator +(Vector2Wide a, Vector2Wide b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(Jit.Inline)]
    public static Vector2Wide operator -(Vector2Wide a, Vector2Wide b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(Jit.Inline)]
    public static Vector2Wide operator *(Vector2Wide a, Wide factor) => new(a.X * factor, a.Y * factor);

    /// <summary>This plus <paramref name="other"/> × <paramref name="factor"/>, rounded once.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Vector2Wide Plus(Vector2Wide other, Wide factor) =>
        new(Vector.FusedMultiplyAdd(other.X, factor, X), Vector.FusedMultiplyAdd(other.Y, factor, Y));

    /// <summary>This minus <paramref name="other"/> × <paramref name="factor"/>, rounded once.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Vector2Wide Minus(Vector2Wide other, Wide factor) =>
        new(Vector.FusedMultiplyAdd(-other.X, factor, X), Vector.FusedMultiplyAdd(-other.Y, factor, Y));
}
