namespace Chemotaxis.Campaigns;

/// <summary>The values of a parameter between two ends, on a linear or a log scale.</summary>
internal sealed record Interval(Parameter Parameter, double From, double To, bool IsLog)
{
    public static readonly string[] ScaleNames = ["linear", "log"];

    public static Interval Read(Entry entry, Parameter parameter, Section range, ValueReader values) =>
        Read(
            entry,
            parameter,
            range.Need("from", $"The range of {entry.Key}"),
            range.Need("to", $"The range of {entry.Key}"),
            range["scale"]?.AsChoice(ScaleNames) == "log",
            values
        );

    public static Interval Read(Entry entry, Parameter parameter, Entry from, Entry to, bool isLog, ValueReader values)
    {
        if (!parameter.IsNumber)
            throw entry.Refuse("is not a number, so it has no range. List its values under [sweep].");
        double End(Entry end) => values.Number(end with { Key = entry.Key }, parameter.Unit, parameter.Bounds);
        var interval = new Interval(parameter, End(from), End(to), isLog);
        return isLog && Math.Sign(interval.From) * Math.Sign(interval.To) <= 0
            ? throw entry.Refuse("cannot reach or cross zero on a log scale.")
            : interval;
    }

    /// <summary>The k-th of the marks that cut it into equal parts. Both ends are exact.</summary>
    public double Division(int k, int parts)
    {
        // Thirteen digits hide the error of exp and log, so that halfway from 1 to 100 is 10.
        var value = k switch
        {
            0 => From,
            _ when k == parts => To,
            _ when IsLog => Scales.Tidy(Between(From, To, (double)k / parts), 13),
            _ => Decimals.Divide(From, To, k, parts),
        };
        return Parameter.Bounds.Whole ? Math.Round(value, MidpointRounding.AwayFromZero) : value;
    }

    /// <summary>The value at a fraction from 0 up to 1. Whole numbers, both ends included, get equal shares.</summary>
    public double At(double fraction) =>
        Parameter.Bounds.Whole
            ? Math.Clamp(Math.Floor(Between(From, To + 1, fraction)), From, To)
            : Math.Clamp(Between(From, To, fraction), From, To);

    private double Between(double from, double to, double fraction) =>
        IsLog
            ? from * PortableMath.Exp(fraction * (PortableMath.Log(Math.Abs(to)) - PortableMath.Log(Math.Abs(from))))
            : from + fraction * (to - from);
}
