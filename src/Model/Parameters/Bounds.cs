namespace Chemotaxis.Model;

/// <summary>The numbers that a parameter admits.</summary>
internal sealed record Bounds(double Lowest, bool LowestAllowed, double Limit = double.MaxValue, bool Whole = false)
{
    public static readonly Bounds Any = new(double.MinValue, LowestAllowed: true);
    public static readonly Bounds Positive = Above(0);
    public static readonly Bounds NotNegative = new(0, LowestAllowed: true);

    public static Bounds Above(double lowest) => new(lowest, LowestAllowed: false);

    public static Bounds Count(double lowest, double limit) => new(lowest, LowestAllowed: true, limit, Whole: true);

    /// <summary>What is wrong with the value, worded to follow its name; null if nothing is.</summary>
    public string? Fault(double value) =>
        value switch
        {
            _ when !double.IsFinite(value) => "must be a finite number",
            _ when Whole && !double.IsInteger(value) => "must be a whole number",
            _ when value > Limit => FormattableString.Invariant($"is past the limit of {Limit:N0}"),
            _ when value < Lowest && LowestAllowed => FormattableString.Invariant($"must be at least {Lowest}"),
            _ when value <= Lowest && !LowestAllowed => FormattableString.Invariant($"must be greater than {Lowest}"),
            _ => null,
        };
}
