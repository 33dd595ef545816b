namespace Chemotaxis.Model;

/// <summary>A vector in the plane.</summary>
/// <param name="X">The component along the gradient.</param>
/// <param name="Y">The component across it.</param>
public readonly record struct Vec(double X, double Y)
{
    internal double LengthSquared => X * X + Y * Y;
    internal double Length => Math.Sqrt(LengthSquared);

    /// <summary>The sum.</summary>
    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>The difference.</summary>
    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>The multiple.</summary>
    public static Vec operator *(Vec a, double factor) => new(a.X * factor, a.Y * factor);

    /// <summary>The quotient.</summary>
    public static Vec operator /(Vec a, double divisor) => new(a.X / divisor, a.Y / divisor);

    internal double Dot(Vec other) => X * other.X + Y * other.Y;

    internal double Cross(Vec other) => X * other.Y - Y * other.X;

    /// <summary>Turned by the angle of the unit vector <paramref name="turn"/>.</summary>
    internal Vec Turned(Vec turn) => new(turn.X * X - turn.Y * Y, turn.Y * X + turn.X * Y);

    internal static Vec Mean(ReadOnlySpan<Vec> vectors)
    {
        Vec sum = default;
        foreach (var vector in vectors)
            sum += vector;
        return sum / vectors.Length;
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
