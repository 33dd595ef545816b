namespace Chemotaxis.Model;

/// <summary>Warren's many-body force: a · w(d/range) + b · (ρ_i + ρ_j) · w(d), with w(x) = max(1 − x, 0).</summary>
internal readonly struct WarrenForce<T>(Point point) : IPairLaw<T>
    where T : unmanaged
{
    private readonly Vector<T> a = Precision<T>.InEveryLane(point[Parameters.WarrenA]),
        b = Precision<T>.InEveryLane(point[Parameters.WarrenB] * 6 / Math.PI),
        slope = Precision<T>.InEveryLane(-point[Parameters.WarrenA] / point[Parameters.Range]);

    public static bool UsesDensity => true;

    /// <summary>w(d)². Its factor 6/π is in b, where it costs nothing.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Density(Vector<T> distance)
    {
        var overlap = Overlap(distance);
        return overlap * overlap;
    }

    [MethodImpl(Jit.Inline)]
    public Vector<T> Force(Vector<T> distance, Vector<T> densities)
    {
        var ofPair = WideMath.Fma(slope, distance, a);
        return WideMath.Fma(b * Overlap(distance), densities, ofPair);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<T> Overlap(Vector<T> distance) => Vector.MaxNative(Vector<T>.One - distance, Vector<T>.Zero);
}
