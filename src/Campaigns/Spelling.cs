using Fastenshtein;

namespace Chemotaxis.Campaigns;

/// <summary>Forgives letter case and stray spaces in names, and finds the nearest to a misspelt one.</summary>
internal static class Spelling
{
    public static string Normal(string name) =>
        string.Join('_', name.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>A sentence that suggests the nearest known name, or else lists them.</summary>
    public static string Suggest(string unknown, IEnumerable<string> known)
    {
        var typed = new Levenshtein(Normal(unknown[..Math.Min(unknown.Length, 40)]));
        string[] names = [.. known];
        var nearest = names.MinBy(typed.DistanceFrom);
        return nearest is not null && typed.DistanceFrom(nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean \"{nearest}\"?"
            : $"The choices are {string.Join(", ", names)}.";
    }
}
