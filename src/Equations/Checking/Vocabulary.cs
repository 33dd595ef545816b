using Fastenshtein;

namespace Chemotaxis.Equations;

/// <summary>The names that the language gives a meaning.</summary>
internal static class Vocabulary
{
    /// <summary>The helper that the built-in Warren force needs.</summary>
    public const string WarrenDensity = "warren_rho";

    public static readonly string[] NumberTerms = ["S", "cil", "persistence", "noise", "force"];
    public static readonly string[] VectorTerms = ["drive", "push"];
    public static readonly string[] Terms = [.. NumberTerms, .. VectorTerms];

    public static readonly string[] GivenVectors = ["r", "p", "q", "v", "u"];
    public static readonly string[] Given = [.. GivenVectors, "t", "x", "y", "cell", "pi", "d"];

    /// <summary>Each function, and how many arguments it takes.</summary>
    public static readonly Dictionary<string, int> Functions = new()
    {
        ["sqrt"] = 1,
        ["exp"] = 1,
        ["log"] = 1,
        ["sin"] = 1,
        ["cos"] = 1,
        ["tanh"] = 1,
        ["atan2"] = 2,
        ["abs"] = 1,
        ["min"] = 2,
        ["max"] = 2,
        ["if"] = 3,
        ["dot"] = 2,
        ["cross"] = 2,
        ["norm"] = 1,
        ["unit"] = 1,
        ["grad"] = 1,
        ["sum"] = 1,
        ["mean"] = 1,
        ["normal"] = 0,
        ["uniform"] = 0,
        ["xi"] = 0,
    };

    public static bool IsReserved(string name) =>
        Terms.Contains(name)
        || Given.Contains(name)
        || Functions.ContainsKey(name)
        || name is WarrenDensity or "j" or "within" or "and" or "or" or "not";

    /// <summary>Whether the text is one name, as equations would read it.</summary>
    public static bool IsName(string text)
    {
        try
        {
            return Parser.Expression(new(text, "name")) is Name name && name.Text == text;
        }
        catch (EquationException)
        {
            return false;
        }
    }

    /// <summary>A sentence that suggests the nearest known name, with a space before it; or nothing.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        static string Plain(string name) => Typography.SpeltOut(name).ToLowerInvariant();
        var typed = new Levenshtein(Plain(unknown[..Math.Min(unknown.Length, 40)]));
        int Distance(string name) => typed.DistanceFrom(Plain(name));
        var nearest = known.MinBy(Distance);
        return nearest is not null && Distance(nearest) <= Math.Min(unknown.Length / 2, 2)
            ? $" Did you mean {nearest}?"
            : "";
    }
}
