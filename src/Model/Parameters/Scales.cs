using System.Globalization;

namespace Chemotaxis.Model;

/// <summary>The model's units of length and time, in laboratory units.</summary>
internal sealed record Scales(double Micrometres, double Minutes)
{
    /// <summary>The paper's estimates for neural crest cells.</summary>
    public static readonly Scales Default = new(20, 20);

    /// <summary>The size of the model's unit in micrometres, minutes and degrees.</summary>
    public double Factor(Unit unit) =>
        unit == Unit.Angle ? 180 / Math.PI : Power(Micrometres, unit.LengthPower) * Power(Minutes, unit.TimePower);

    public override string ToString() => FormattableString.Invariant($"{Micrometres} um and {Minutes} min");

    /// <summary>The name of that laboratory unit.</summary>
    public static string Name(Unit unit) =>
        unit == Unit.Angle
            ? "deg"
            : unit
                .Name.Replace("length", "um", StringComparison.Ordinal)
                .Replace("time", "min", StringComparison.Ordinal);

    /// <summary>
    /// Drops the rounding error of a conversion, so that 0.002 min is the very point that dt = 1e-4 is.
    /// </summary>
    public static double Tidy(double value, int digits = 15) =>
        double.Parse(value.ToString("G" + digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A whole or half power, without the platform's pow: converted values enter ids.</summary>
    public static double Power(double value, double exponent)
    {
        var result = double.IsInteger(exponent) ? 1 : Math.Sqrt(value);
        for (var k = 1; k <= Math.Abs(exponent); k++)
            result *= value;
        return exponent < 0 ? 1 / result : result;
    }
}
