using System.Text;

namespace Chemotaxis.Equations;

/// <summary>Reads what a paper's typesetting makes of signs and letters as what they stand for.</summary>
internal static class Typography
{
    /// <summary>Between vectors these are the dot and the cross product. Between numbers they multiply.</summary>
    public const string Dot = "·",
        Cross = "×";

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹",
        Greek = "αβγδεζηθικλμνξοπρςστυφχψω";

    private static readonly string[] GreekNames = (
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
        + "sigma sigma tau upsilon phi chi psi omega"
    ).Split(' ');

    public static string Sign(string written) =>
        written switch
        {
            "−" or "–" => "-",
            "∗" => "*",
            "⋅" or "∙" => Dot,
            "÷" => "/",
            "**" => "^",
            "≤" => "<=",
            "≥" => ">=",
            "≠" => "!=",
            _ => written,
        };

    /// <summary>The value of an exponent such as ² or ⁻¹; null for any other sign.</summary>
    public static double? Exponent(string written) =>
        Superscripts.Contains(written[^1])
            ? double.Parse(
                string.Concat(
                    written.Select(letter => letter == '⁻' ? '-' : (char)('0' + Superscripts.IndexOf(letter)))
                )
            )
            : null;

    /// <summary>A name with plain letters for mathematical italics, subscript digits and the like.</summary>
    public static string PlainName(string written) => string.Concat(written.EnumerateRunes().Select(Plain));

    /// <summary>The name with its Greek letters spelt out: beta0 for β0.</summary>
    public static string SpeltOut(string name) =>
        string.Concat(name.Select(letter => Greek.Contains(letter) ? GreekNames[Greek.IndexOf(letter)] : $"{letter}"));

    /// <summary>
    /// Unicode repeats each alphabet in several styles: 52 Latin letters at a time, and then 58 Greek signs.
    /// </summary>
    private static string Plain(Rune letter) =>
        letter.Value switch
        {
            >= 0x1D400 and <= 0x1D6A3 => Latin((letter.Value - 0x1D400) % 52),
            >= 0x1D6A8 and <= 0x1D7C9 => GreekLetter((letter.Value - 0x1D6A8) % 58) ?? $"{letter}",
            >= '₀' and <= '₉' => $"{letter.Value - '₀'}",
            '\u00B5' => "μ",
            'ℎ' => "h",
            'ϵ' => "ε",
            'ϕ' => "φ",
            'ϑ' => "θ",
            _ => $"{letter}",
        };

    private static string Latin(int index) => $"{(char)(index < 26 ? 'A' + index : 'a' + index - 26)}";

    private static string? GreekLetter(int index) =>
        index switch
        {
            < 25 and not 17 => $"{(char)('Α' + index)}",
            >= 26 and < 51 => $"{Greek[index - 26]}",
            _ => null,
        };
}
