namespace Chemotaxis.Model;

/// <summary>
/// A complete, valid set of parameters: everything that a trajectory depends on but the seed and the replicate.
/// </summary>
public sealed class Point
{
    private readonly object?[] values;
    private string? id;

    private Point(ParameterSet declared)
    {
        Declared = declared;
        values = declared.NoValues();
    }

    /// <summary>A hash of the resolved parameters; the <c>point_id</c> of the tables.</summary>
    public string Id => id ??= PointText.Id(this);

    /// <summary>The number of cells.</summary>
    public int Cells => (int)this[Parameters.Cells];

    internal Shape? Shape => (Shape?)Value(Parameters.StartShape);
    internal ParameterSet Declared { get; }
    internal ModelDescription Model => ModelDescription.Of(this);
    internal bool IsStabilized => Value(Parameters.Integrator) is "stabilized";
    internal bool RegulatesPersistence => Value(Parameters.Regulates) is "persistence";

    /// <summary>The resolved value of a campaign key; null if this point does not use it.</summary>
    public object? this[string key] => Value(Named(Declared, key));

    internal double this[Parameter parameter] =>
        (double)(Value(parameter) ?? throw new InvalidOperationException($"This point has no {parameter}."));

    /// <summary>Makes a point from campaign keys and their values. The preset fills in the rest.</summary>
    /// <exception cref="InvalidPointException">A value is impossible, alone or with the others.</exception>
    public static Point Of(params (string Key, object Value)[] settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        var given = ParameterSet.BuiltIn.NoValues();
        foreach (var (key, value) in settings)
            given[Named(ParameterSet.BuiltIn, key).Index] = value is int whole ? (double)whole : value;
        return Resolve(ParameterSet.BuiltIn, given);
    }

    /// <summary>The same from values in the order of their parameters, null where none is given.</summary>
    internal static Point Resolve(ParameterSet declared, object?[] given)
    {
        var point = Restore(declared, given);
        PointRules.Check(point);
        return point;
    }

    /// <summary>Resolves stored values. They met the rules of their day, and must open under any later ones.</summary>
    internal static Point Restore(ParameterSet declared, object?[] given)
    {
        var point = new Point(declared);
        foreach (var parameter in declared.All)
        {
            if (parameter.OnlyWhen?.HoldsFor(point) == false)
                continue;
            var value = given[parameter.Index];
            if (value is not null && parameter.Fault(value) is { } fault)
                throw new InvalidPointException(fault, parameter);
            // Minus zero matches this pattern, and would otherwise make a point of its own.
            point.values[parameter.Index] = value is 0.0 ? 0.0 : value ?? point.DefaultOf(parameter);
        }
        return point;
    }

    /// <summary>
    /// A campaign's own parameter is found by name, since it may have been declared for other points.
    /// </summary>
    internal object? Value(Parameter parameter)
    {
        if (parameter.IsBuiltIn)
            return values[parameter.Index];
        return Declared.Find(parameter.Key) is { } own ? values[own.Index] : null;
    }

    internal object? DefaultOf(Parameter parameter) =>
        parameter == Parameters.Dt && IsStabilized ? StabilizedPlan.DefaultStep(this) : parameter.Default(this);

    /// <summary>This point with some values replaced; null asks for the default.</summary>
    internal Point With(params (Parameter Parameter, object? Value)[] changes)
    {
        var given = (object?[])values.Clone();
        foreach (var (parameter, value) in changes)
            given[parameter.Index] = value;
        return Resolve(Declared, given);
    }

    private static Parameter Named(ParameterSet declared, string key) =>
        declared.Find(key) ?? throw new ArgumentException($"There is no parameter \"{key}\".", nameof(key));
}
