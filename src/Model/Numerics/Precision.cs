namespace Chemotaxis.Model;

/// <summary>
/// Moves numbers between double and the precision T of a pair loop, which is double or float. A vector of floats holds
/// two vectors of doubles, its low and its high half. The compiler keeps only the branch for T.
/// </summary>
internal static class Precision<T>
    where T : unmanaged
{
    public static bool IsDouble
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(double);
    }

    [MethodImpl(Jit.Inline)]
    public static T Round(double value) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<double, T>(value) : Unsafe.BitCast<float, T>((float)value);

    [MethodImpl(Jit.Inline)]
    public static double ToDouble(T value) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<T, double>(value) : Unsafe.BitCast<T, float>(value);

    [MethodImpl(Jit.Inline)]
    public static Vector<T> InEveryLane(double value) => new(Round(value));

    /// <summary>A vector of doubles has room for the low half only.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<T> Narrow(Wide low, Wide high) =>
        typeof(T) == typeof(double) ? low.As<double, T>() : Vector.Narrow(low, high).As<float, T>();

    [MethodImpl(Jit.Inline)]
    public static Wide Low(Vector<T> values) =>
        typeof(T) == typeof(double) ? values.As<T, double>() : Vector.WidenLower(values.As<T, float>());

    [MethodImpl(Jit.Inline)]
    public static Wide High(Vector<T> values) =>
        typeof(T) == typeof(double) ? values.As<T, double>() : Vector.WidenUpper(values.As<T, float>());
}
