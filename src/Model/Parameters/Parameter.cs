using System.Globalization;

namespace Chemotaxis.Model;

/// <summary>
/// The one declaration of a parameter. Parsing, sweeping, identity, columns, the schema and the manual follow from it.
/// A value is a <see cref="double"/>, one of <see cref="Choices"/>, a <see cref="Shape"/> or an
/// <see cref="EquationSet"/>.
/// </summary>
internal sealed class Parameter(string name, string meaning, Unit unit)
{
    public string Name => name;
    public string Meaning => meaning;
    public Unit Unit => unit;

    /// <summary>The name as campaign files and sheets match it, which ignore case.</summary>
    public string Key { get; } = name.ToLowerInvariant();

    /// <summary>The position in its <see cref="ParameterSet"/>.</summary>
    public int Index { get; set; }

    /// <summary>
    /// For one of a campaign's own that came from a formula or a table, and not from <c>[parameters]</c>.
    /// </summary>
    public bool IsWithoutDefault { get; init; }

    public bool IsBuiltIn { get; set; }

    public Bounds Bounds { get; init; } = Bounds.Any;
    public IReadOnlyList<string> Choices { get; init; } = [];
    public bool IsShape { get; init; }
    public bool IsEquations { get; init; }
    public bool IsNumber => Choices.Count == 0 && !IsShape && !IsEquations;

    /// <summary>The value when none is given. It may read the parameters declared before this one.</summary>
    public Func<Point, object?> Default { get; init; } = _ => null;

    /// <summary>
    /// The points of the built-in model that use this parameter; null for all. In the others it is null, and no part of
    /// the id.
    /// </summary>
    public Condition? OnlyWhen { get; init; }

    /// <summary>
    /// The value that switches the feature off. It stays out of ids, so that adding a parameter changes none.
    /// </summary>
    public object? Neutral { get; init; }

    /// <summary>What is wrong with the value, as a sentence that names this parameter; null if nothing is.</summary>
    public string? Fault(object value) =>
        value switch
        {
            double number when IsNumber => Bounds.Fault(number) is { } fault
                ? $"{name} = {Show(number)} {fault}."
                : null,
            string choice when Choices.Contains(choice) => null,
            Shape when IsShape => null,
            EquationSet when IsEquations => null,
            _ when IsEquations => $"{name} must be given to Point.Typed.",
            _ when IsNumber => $"{name} must be a number.",
            _ when IsShape => $"{name} must be a shape.",
            _ => $"{name} must be one of {string.Join(", ", Choices.Select(choice => $"\"{choice}\""))}.",
        };

    /// <summary>The shortest text that reads back as the same value.</summary>
    public static string Show(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public override string ToString() => name;
}

/// <summary>Holds for the points whose <paramref name="Parameter"/> is one of <paramref name="Choices"/>.</summary>
internal sealed record Condition(Parameter Parameter, params string[] Choices)
{
    public bool HoldsFor(Point point) => Choices.Contains(point.Value(Parameter));

    public override string ToString() =>
        $"{Parameter} = {string.Join(" or ", Choices.Select(choice => $"\"{choice}\""))}";
}
