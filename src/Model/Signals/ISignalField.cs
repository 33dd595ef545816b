namespace Chemotaxis.Model;

/// <summary>The signal that cells sense, at one position in each lane.</summary>
internal interface ISignalField
{
    Sensed At(Vector2Wide position);
}

/// <summary>S and ∇S.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Sensed(Wide level, Vector2Wide slope)
{
    public readonly Wide Level = level;
    public readonly Vector2Wide Slope = slope;
}

/// <summary>
/// Something built around a field whose type is known only at run time, so that its loops are compiled for that field.
/// </summary>
internal interface IFieldUser<out TResult>
{
    TResult Use<TField>(TField field)
        where TField : struct, ISignalField;
}
