namespace Chemotaxis.Model;

/// <summary>
/// A complete, valid set of parameters: everything that a trajectory depends on but the seed and the replicate.
/// </summary>
public sealed class Point
{
    private readonly PointValues values;
    private string? id;
    private (ulong, ulong) streamBits;

    private Point(ParameterSet declared, ModelDescription model, PointValues values, Point? bare = null)
    {
        Model = model;
        Bare = bare ?? this;
        Declared = declared;
        this.values = values;
    }

    /// <summary>A hash of the resolved parameters; the <c>point_id</c> of the tables.</summary>
    public string Id => Hash.Id;

    /// <summary>The number of cells.</summary>
    public int Cells => (int)this[Parameters.Cells];

    internal PointHash Hash
    {
        get
        {
            if (Volatile.Read(ref Bare.id) is { } known)
                return new(known, Bare.streamBits);
            var hash = PointText.Hash(Bare);
            // The id comes last, since another thread takes it as the sign that both are there.
            Bare.streamBits = hash.Bits;
            Volatile.Write(ref Bare.id, hash.Id);
            return hash;
        }
    }

    internal Shape? Shape => (Shape?)Value(Parameters.StartShape);

    /// <summary>Only the points of a fit have one.</summary>
    internal Camera? Camera { get; private init; }

    internal ParameterSet Declared { get; }
    internal ModelDescription Model { get; }

    /// <summary>This point without the values that are only kept to plot against.</summary>
    internal Point Bare { get; }
    internal bool IsStabilized => Value(Parameters.Integrator) is "stabilized";
    internal bool IsMixed => Value(Parameters.Arithmetic) is "mixed";
    internal bool RegulatesPersistence => Value(Parameters.Regulates) is "persistence";

    /// <summary>The resolved value of a campaign key; null if this point does not use it.</summary>
    public object? this[string key] =>
        Value(Named(Declared, key)) switch
        {
            EquationSet equations => equations.Text,
            var value => value,
        };

    internal double this[Parameter parameter] =>
        (double)(Value(parameter) ?? throw new InvalidOperationException($"This point has no {parameter}."));

    /// <summary>Makes a point from campaign keys and their values. The preset fills in the rest.</summary>
    /// <exception cref="InvalidPointException">A value is impossible, alone or with the others.</exception>
    public static Point Of(params (string Key, object Value)[] settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        return Resolve(ParameterSet.BuiltIn, ValuesOf(ParameterSet.BuiltIn, settings));
    }

    /// <summary>The same for a model of your own. A key that is not built in is one of its parameters.</summary>
    /// <param name="equations">In the language of a campaign's <c>equations</c>.</param>
    /// <param name="settings">Keys and their values.</param>
    /// <exception cref="InvalidPointException">The equations have a mistake, or a value is impossible.</exception>
    public static Point Typed(string equations, params (string Key, object Value)[] settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        var declared = ParameterSet.Named(
            settings.Select(setting => setting.Key).Where(key => ParameterSet.BuiltIn.Find(key) is null)
        );
        var given = ValuesOf(declared, settings);
        try
        {
            given[Parameters.Equations.Index] = EquationSet.Parse(new(equations, "equations"), declared.NumberNames);
            return Resolve(declared, given);
        }
        catch (EquationException mistake)
        {
            throw new InvalidPointException(mistake.Message);
        }
    }

    /// <summary>The same from values in the order of their parameters, null where none is given.</summary>
    /// <param name="like">A point that has most of its values, and can share the room for them.</param>
    internal static Point Resolve(ParameterSet declared, object?[] given, Point? like = null)
    {
        var point = Restore(declared, given, like);
        PointRules.Check(point);
        return point;
    }

    /// <summary>Resolves stored values. They met the rules of their day, and must open under any later ones.</summary>
    internal static Point Restore(ParameterSet declared, object?[] given, Point? like = null)
    {
        var resolved = declared.NoValues();
        var point = new Point(declared, ModelDescription.Of(given), new(resolved));
        foreach (var parameter in declared.All)
        {
            if (!point.Uses(parameter))
                continue;
            var value = given[parameter.Index];
            if (value is not null && parameter.Fault(value) is { } fault)
                throw new InvalidPointException(fault, parameter);
            // Minus zero matches this pattern, and would otherwise make a point of its own.
            resolved[parameter.Index] = value is 0.0 ? 0.0 : value ?? point.DefaultOf(parameter);
        }
        return like is null ? point : new(declared, point.Model, point.values.SharingWith(like.values));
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

    /// <summary>
    /// For each built-in parameter, whether its value differs among some points. One pass finds that for all, where a
    /// pass for each would fetch every point from memory each time.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    internal static bool[] Differences(IEnumerable<Point> points)
    {
        var differs = new bool[Parameters.BuiltIn.Count];
        Point? first = null;
        foreach (var point in points)
        {
            first ??= point;
            for (var index = 0; index < differs.Length; index++)
                differs[index] = differs[index] || !Equals(point.values[index], first.values[index]);
        }
        return differs;
    }

    /// <summary>Null if it has no number of that name.</summary>
    internal double? NumberNamed(string name) =>
        Declared.Find(name) is { } parameter ? values[parameter.Index] as double? : null;

    /// <summary>Whether the parameter has any effect here. If not, it is no part of the id.</summary>
    internal bool Uses(Parameter parameter) =>
        Model.Typed?.Uses(parameter) ?? (parameter.IsBuiltIn && parameter.OnlyWhen?.HoldsFor(this) != false);

    /// <summary>This point with some values that it does not use, which its row keeps as it does a label.</summary>
    /// <param name="kept">In the order of the parameters. Those that it does use are passed over.</param>
    internal Point Keeping(object?[] kept)
    {
        object?[]? all = null;
        foreach (var parameter in Declared.All)
        {
            if (kept[parameter.Index] is null || Uses(parameter))
                continue;
            all ??= values.ToArray();
            all[parameter.Index] = kept[parameter.Index];
        }
        if (all is null)
            return this;
        return new(Declared, Model, new PointValues(all).SharingWith(values), Bare) { Camera = Camera };
    }

    /// <summary>
    /// This point with one value replaced, whatever the rules say. It is for trials, and is never stored.
    /// </summary>
    internal Point Unchecked(Parameter parameter, object value)
    {
        var all = Bare.values.ToArray();
        all[parameter.Index] = value;
        return new(Declared, Model, new(all)) { Camera = Camera };
    }

    /// <summary>The same physics, with every digit.</summary>
    internal Point InDouble => IsMixed ? Unchecked(Parameters.Arithmetic, "double") : this;

    internal Point FilmedBy(Camera? camera) =>
        camera is null ? this : new(Declared, Model, Bare.values) { Camera = camera };

    internal object? DefaultOf(Parameter parameter) =>
        parameter == Parameters.Dt && IsStabilized ? StabilizedPlan.DefaultStep(this) : parameter.Default(this);

    /// <summary>This point with some values replaced; null asks for the default.</summary>
    internal Point With(params (Parameter Parameter, object? Value)[] changes)
    {
        var given = values.ToArray();
        foreach (var (parameter, value) in changes)
            given[parameter.Index] = value;
        return Resolve(Declared, given);
    }

    private static object?[] ValuesOf(ParameterSet declared, (string Key, object Value)[] settings)
    {
        var given = declared.NoValues();
        foreach (var (key, value) in settings)
            given[Named(declared, key).Index] = value is int whole ? (double)whole : value;
        return given;
    }

    private static Parameter Named(ParameterSet declared, string key) =>
        declared.Find(key) ?? throw new ArgumentException($"There is no parameter \"{key}\".", nameof(key));
}
