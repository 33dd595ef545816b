namespace Chemotaxis.Campaigns;

/// <summary>
/// <c>[derived]</c> and <c>where</c>: the values that follow from others, and the points that are left out.
/// </summary>
internal sealed class Derivation
{
    private readonly ParameterSet declared;
    private readonly List<(Parameter Parameter, Formula Formula, Origin Origin)> inOrder = [];
    private readonly Formula? where;

    public Derivation(Section derived, Entry? where, ValueReader values)
    {
        declared = values.Declared;
        Keys = [.. derived.Entries];
        WhereAt = where?.Origin;
        this.where = where is null ? null : Formula.Parse(where.AsSource(), declared.NumberNames);
        var waiting = Keys.Select(entry =>
                (
                    Parameter: values.ParameterOf(entry),
                    Formula: Formula.Parse(entry.AsSource(), declared.NumberNames),
                    entry.Origin
                )
            )
            .ToList();
        if (Keys.FirstOrDefault(entry => !values.ParameterOf(entry).IsNumber) is { } choice)
            throw choice.Refuse("is not a number, so it cannot be derived.");
        while (waiting.Count > 0)
        {
            bool IsWaiting(Name name) => waiting.Exists(each => each.Parameter.Name == name.Text);
            var ready = waiting.FindIndex(each => !each.Formula.Parameters.Any(IsWaiting));
            if (ready < 0)
                throw waiting[0]
                    .Formula.Parameters.First(IsWaiting)
                    .At.Mistake("This goes in a circle: a derived value needs itself.");
            inOrder.Add(waiting[ready]);
            waiting.RemoveAt(ready);
        }
        var named = inOrder
            .Select(each => each.Formula)
            .Append(this.where)
            .SelectMany(formula => formula?.Parameters ?? []);
        Named =
        [
            .. named
                .Select(name => declared.Find(name.Text))
                .OfType<Parameter>()
                .Union(inOrder.Select(each => each.Parameter)),
        ];
    }

    public IReadOnlyList<Entry> Keys { get; }
    public Origin? WhereAt { get; }

    /// <summary>The parameters that are derived, or that a formula names.</summary>
    public IReadOnlyList<Parameter> Named { get; }

    /// <summary>Puts the derived values among the settings. Returns false for a point that is left out.</summary>
    /// <param name="named">Gets the value of each of <see cref="Named"/>.</param>
    public bool Apply(Setting?[] settings, object?[] named)
    {
        if (inOrder.Count == 0 && where is null)
            return true;
        foreach (var (parameter, _, _) in inOrder)
            settings[parameter.Index] = null;
        // It gives the defaults, which may depend on the preset or the shape.
        var draft = Point.Restore(declared, Array.ConvertAll(settings, setting => setting?.Value));
        double Evaluate(Formula formula)
        {
            foreach (var name in formula.Parameters)
            {
                var parameter = declared.Find(name.Text) ?? throw name.At.Mistake("This is not a parameter.");
                named[parameter.Index] = settings[parameter.Index]?.Value
                    ?? draft.DefaultOf(parameter)
                    ?? throw name.At.Mistake($"{parameter} has no value at some point.");
            }
            return new Interpreter(
                (node, _) => named[declared.Find(node.Name)?.Index ?? 0] as double? ?? double.NaN
            ).ValueOf(formula.Root);
        }

        foreach (var (parameter, formula, origin) in inOrder)
        {
            named[parameter.Index] = AsItWouldBeTyped(Evaluate(formula));
            settings[parameter.Index] = new(parameter, named[parameter.Index], origin);
        }
        if (where is null)
            return true;
        var verdict = Evaluate(where);
        return double.IsNaN(verdict) ? throw where.At.Mistake("This is NaN at some point.") : verdict != 0;
    }

    /// <summary>3 × 0.1 is the point that 0.3 is. A value that is not so near a short decimal stays as it is.</summary>
    private static double AsItWouldBeTyped(double value)
    {
        if (!double.IsFinite(value))
            return value;
        var tidy = Scales.Tidy(value, digits: 12);
        return Math.Abs(tidy - value) <= 1e-15 * Math.Abs(value) ? tidy + 0.0 : value;
    }
}
