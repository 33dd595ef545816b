using System.Globalization;
using System.Text.RegularExpressions;

namespace Chemotaxis.Campaigns;

/// <summary>Reads values in laboratory units, such as "120 min", "0.5 um/min" or "0.001 /um".</summary>
internal static partial class Quantity
{
    private static readonly Dictionary<string, double> Micrometres = new()
    {
        ["nm"] = 1e-3,
        ["um"] = 1,
        ["\u00B5m"] = 1,
        ["\u03BCm"] = 1,
        ["micron"] = 1,
        ["microns"] = 1,
        ["micrometer"] = 1,
        ["micrometers"] = 1,
        ["micrometre"] = 1,
        ["micrometres"] = 1,
        ["mm"] = 1e3,
        ["cm"] = 1e4,
        ["m"] = 1e6,
    };

    private static readonly Dictionary<string, double> Minutes = new()
    {
        ["ms"] = 1 / 6e4,
        ["s"] = 1 / 60.0,
        ["sec"] = 1 / 60.0,
        ["second"] = 1 / 60.0,
        ["msec"] = 1 / 6e4,
        ["seconds"] = 1 / 60.0,
        ["min"] = 1,
        ["minute"] = 1,
        ["minutes"] = 1,
        ["h"] = 60,
        ["hr"] = 60,
        ["hour"] = 60,
        ["hours"] = 60,
        ["d"] = 1440,
        ["day"] = 1440,
        ["days"] = 1440,
    };

    /// <summary>The entry's value in model units, whether it is a plain number or has a unit.</summary>
    public static double Number(Entry entry, Unit unit, Bounds bounds, Scales scales) =>
        (entry.Value is string ? entry with { Value = Converted(entry, unit, scales) } : entry).AsNumber(bounds);

    private static double Converted(Entry entry, Unit unit, Scales scales)
    {
        var match = NumberAndUnit().Match(entry.AsText().Trim().ToLowerInvariant());
        if (!match.Success || unit == Unit.None)
            throw entry.Refuse($"must be a number, not {entry.Described}.{(unit == Unit.None ? "" : Example(unit))}");
        var number = double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture);
        var name = match.Groups["unit"].Value;
        if (unit == Unit.Angle)
        {
            return name switch
            {
                "rad" => number,
                "deg" or "degrees" or "°" => number / 180 * Math.PI,
                _ => throw entry.Refuse($"is an angle, so {Origin.Quote(name)} does not fit.{Example(unit)}"),
            };
        }
        return Size(name, scales) is var (size, length, time) && (length, time) == (unit.LengthPower, unit.TimePower)
            ? Scales.Tidy(number * size)
            : throw entry.Refuse(
                $"is a {unit.Name}, and {Origin.Quote(name)} is not a known unit of that.{Example(unit)}"
            );
    }

    /// <summary>
    /// The size of a unit of length in micrometres, or of a unit of time in minutes; null if it is neither.
    /// </summary>
    public static double? SizeOf(string name, Unit kind) =>
        (kind == Unit.Length ? Micrometres : Minutes).TryGetValue(name.Trim().ToLowerInvariant(), out var size)
            ? size
            : null;

    /// <summary>A value in micrometres, minutes or radians. It must state its unit.</summary>
    public static double InLaboratoryUnits(Entry entry, Unit unit, Bounds bounds)
    {
        var advice = $"must be a number with its unit, as in \"2.5 {Scales.Name(unit)}\", not {entry.Described}.";
        var text = PerPixelOrFrame().Replace(entry.Value as string ?? "", "");
        var name = UnitIn(text) ?? throw entry.Refuse(advice);
        var isKnown = unit == Unit.Angle ? name is "deg" or "degrees" or "°" or "rad" : SizeOf(name, unit) is not null;
        return isKnown ? Number(entry with { Value = text }, unit, bounds, new(1, 1)) : throw entry.Refuse(advice);
    }

    /// <summary>A plain number as a double; anything else as it is.</summary>
    public static object NumberOrText(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : text;

    /// <summary>The unit of a value that has one; otherwise null.</summary>
    public static string? UnitIn(string? text) =>
        NumberAndUnit().Match(text?.Trim().ToLowerInvariant() ?? "") is { Success: true } match
            ? match.Groups["unit"].Value
            : null;

    /// <summary>
    /// A compound unit's size in model units and its powers of length and time; null if it is unknown.
    /// </summary>
    private static (double Size, double Length, double Time)? Size(string compound, Scales scales)
    {
        if (Compound().Match(compound.Replace("²", "^2")) is not { Success: true } match)
            return null;
        double size = 1,
            length = 0,
            time = 0;
        for (var k = 0; k < match.Groups["name"].Captures.Count; k++)
        {
            var name = match.Groups["name"].Captures[k].Value;
            var power = match.Groups["power"].Captures[k].Value;
            var exponent =
                (power == "" ? 1 : double.Parse(power[1..], CultureInfo.InvariantCulture))
                * (match.Groups["over"].Captures[k].Length > 0 ? -1 : 1);
            if (Micrometres.TryGetValue(name, out var micrometres))
            {
                size = size * Scales.Power(micrometres / scales.Micrometres, exponent);
                length = length + exponent;
            }
            else if (Minutes.TryGetValue(name, out var minutes))
            {
                size = size * Scales.Power(minutes / scales.Minutes, exponent);
                time = time + exponent;
            }
            else
                return null;
        }
        return (size, length, time);
    }

    private static string Example(Unit unit) =>
        $" Write a plain number in model units, or a value such as \"2 {Scales.Name(unit)}\".";

    [GeneratedRegex(
        @"^(?<number>(?>[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?))\s*(1(?=/))?(?<unit>[\p{L}/°].{0,30})$"
    )]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(@"^(?>\s*(?<over>/?)\s*(?<name>\p{L}+)(?<power>(\^-?[0-9](\.5)?)?))+$")]
    private static partial Regex Compound();

    [GeneratedRegex(@"\s*(/|per)\s*(px|pixel|frame)\s*$")]
    private static partial Regex PerPixelOrFrame();
}
