namespace Chemotaxis.Model;

/// <summary>S = s0 + gradient · x.</summary>
internal readonly struct LinearField(LanePoints points) : ISignalField
{
    private readonly Wide s0 = points[Parameters.S0],
        gradient = points[Parameters.Gradient];

    [MethodImpl(Jit.Inline)]
    public Sensed At(Vector2Wide position) => new(WideMath.Fma(gradient, position.X, s0), new(gradient, Wide.Zero));
}

/// <summary>S = s0 · exp(gradient · x / s0), which has the linear field's level and slope at the origin.</summary>
internal readonly struct ExponentialField(LanePoints points) : ISignalField
{
    private readonly Wide s0 = points[Parameters.S0],
        rate = points[Parameters.Gradient] / points[Parameters.S0];

    [MethodImpl(Jit.Inline)]
    public Sensed At(Vector2Wide position)
    {
        var level = s0 * WideMath.Exp(rate * position.X);
        return new(level, new(rate * level, Wide.Zero));
    }
}

/// <summary>S = s0 · exp(−|r − source|² / (2 width²)).</summary>
internal readonly struct GaussianField(LanePoints points) : ISignalField
{
    private readonly Vector2Wide source = new(points[Parameters.SourceX], points[Parameters.SourceY]);
    private readonly Wide s0 = points[Parameters.S0];
    private readonly Wide curvature = Wide.One / points[Parameters.SourceWidth] / points[Parameters.SourceWidth];

    [MethodImpl(Jit.Inline)]
    public Sensed At(Vector2Wide position)
    {
        var towardsSource = source - position;
        var level = s0 * WideMath.Exp(towardsSource.LengthSquared * curvature * new Wide(-0.5));
        return new(level, towardsSource * (level * curvature));
    }
}

/// <summary>
/// Receptors that saturate: S / (1 + S/K). A linear field turns negative somewhere; there |S| keeps off the pole.
/// </summary>
internal readonly struct SaturatedField<TField>(TField field, double saturation) : ISignalField
    where TField : struct, ISignalField
{
    private readonly Wide perK = new(1 / saturation);

    [MethodImpl(Jit.Inline)]
    public Sensed At(Vector2Wide position)
    {
        var raw = field.At(position);
        var free = Wide.One / WideMath.Fma(Vector.Abs(raw.Level), perK, Wide.One);
        return new(raw.Level * free, raw.Slope * (free * free));
    }
}
