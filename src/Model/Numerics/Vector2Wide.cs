namespace Chemotaxis.Model;

/// <summary>One plane vector in each lane, so that vector code reads like the formula.</summary>
[method: MethodImpl(Jit.Inline)]
internal struct Vector2Wide<T>(Vector<T> x, Vector<T> y)
    where T : unmanaged
{
    public Vector<T> X = x,
        Y = y;

    [MethodImpl(Jit.Inline)]
    public Vector2Wide(Vec inEveryLane)
        : this(Precision<T>.InEveryLane(inEveryLane.X), Precision<T>.InEveryLane(inEveryLane.Y)) { }

    public readonly Vector<T> LengthSquared
    {
        [MethodImpl(Jit.Inline)]
        get => WideMath.Fma(X, X, Y * Y);
    }

    public Vec this[int lane]
    {
        [MethodImpl(Jit.Inline)]
        get => new(Precision<T>.ToDouble(X.Lane(lane)), Precision<T>.ToDouble(Y.Lane(lane)));
        [MethodImpl(Jit.Inline)]
        set => (X.Lane(lane), Y.Lane(lane)) = (Precision<T>.Round(value.X), Precision<T>.Round(value.Y));
    }

    [MethodImpl(Jit.Inline)]
    public static Vector2Wide<T> operator +(Vector2Wide<T> a, Vector2Wide<T> b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>With <c>in</c>, the compiler subtracts straight from memory.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector2Wide<T> operator -(Vector2Wide<T> a, in Vector2Wide<T> b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(Jit.Inline)]
    public static Vector2Wide<T> operator *(Vector2Wide<T> a, Vector<T> factor) => new(a.X * factor, a.Y * factor);

    /// <summary>This plus <paramref name="other"/> × <paramref name="factor"/>, rounded once.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Vector2Wide<T> Plus(Vector2Wide<T> other, Vector<T> factor) =>
        new(WideMath.Fma(other.X, factor, X), WideMath.Fma(other.Y, factor, Y));

    /// <summary>This minus <paramref name="other"/> × <paramref name="factor"/>, rounded once.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Vector2Wide<T> Minus(Vector2Wide<T> other, Vector<T> factor) =>
        new(WideMath.LessProduct(X, other.X, factor), WideMath.LessProduct(Y, other.Y, factor));
}
