using System.Globalization;
using System.Text.RegularExpressions;

namespace Chemotaxis.Campaigns;

/// <summary>
/// Reads the numbers of one sheet, with a decimal point or a decimal comma. Only a number like 1,250 can be read both
/// ways. The sheet's other numbers settle it, as long as its separator agrees; otherwise it is refused.
/// </summary>
internal sealed partial class NumberStyle
{
    private readonly char? separator;
    private readonly HashSet<char> marksSeen = [];

    /// <param name="separator">Null for a lone column.</param>
    public NumberStyle(char? separator, IEnumerable<string> cells)
    {
        this.separator = separator;
        foreach (var cell in cells)
        {
            var number = Split(cell).Number;
            var fitsPoint = WithPoint().IsMatch(number);
            if (fitsPoint != WithComma().IsMatch(number))
                marksSeen.Add(fitsPoint ? '.' : ',');
        }
    }

    public bool HasDecimalComma => marksSeen.SetEquals([',']);

    public static bool LooksNumeric(string cell) =>
        Split(cell) is (var number, "") && (WithPoint().IsMatch(number) || WithComma().IsMatch(number));

    /// <summary>
    /// A double; or text, for a value with a unit and for anything that the parameter may still accept or refuse.
    /// </summary>
    public object Read(string cell, bool isCount, Origin origin)
    {
        if (cell.ToLowerInvariant() is "inf" or "infinity")
            return double.PositiveInfinity;
        var (number, unit) = Split(cell);
        var mark = (WithPoint().IsMatch(number), WithComma().IsMatch(number)) switch
        {
            (false, false) => default(char?),
            (true, true) when number.AsSpan().IndexOfAny(".,") is >= 0 and var at => Settle(number[at], isCount)
                ?? throw origin.Refuse(
                    $"{Origin.Quote(cell)} may have a decimal mark or a thousands separator. "
                        + $"Write it as {number.Remove(at, 1)} or as {number}0."
                ),
            (true, _) => '.',
            _ => ',',
        };
        if (mark is null)
            return cell;
        var plain = string.Concat(
                number.Where(letter =>
                    letter == mark || char.IsAsciiDigit(letter) || letter is 'e' or 'E' or '+' or '-'
                )
            )
            .Replace(',', '.');
        return unit == "" ? double.Parse(plain, CultureInfo.InvariantCulture) : $"{plain} {unit}";
    }

    /// <summary>The sheet's decimal mark, for a number that shows only this one.</summary>
    private char? Settle(char shown, bool isCount)
    {
        // A tab says nothing of the locale. Nor is a count likely to be written with decimals.
        var usual = separator switch
        {
            ';' => ',',
            '\t' or null => default(char?),
            _ => '.',
        };
        return marksSeen.ToArray() switch
        {
            [] when shown == usual && !isCount => shown,
            [var mark] when mark == shown || usual is null || mark == usual => mark,
            _ => null,
        };
    }

    private static (string Number, string Unit) Split(string cell)
    {
        var match = NumberThenUnit().Match(cell.Replace('\u2212', '-'));
        return (match.Groups["number"].Value, match.Groups["unit"].Value);
    }

    [GeneratedRegex(
        @"^(?<number>[-+]?[0-9.,]([0-9.,'’]|\s(?=[0-9]{3}))*([eE][-+]?[0-9]+)?)\s*(?<unit>((1?/|[\p{L}°]).*)?)$"
    )]
    private static partial Regex NumberThenUnit();

    [GeneratedRegex(@"^[-+]?(([0-9]+|[1-9][0-9]{0,2}([,'’\s][0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[-+]?(([0-9]+|[1-9][0-9]{0,2}([.'’\s][0-9]{3})+)(,[0-9]*)?|,[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithComma();
}
