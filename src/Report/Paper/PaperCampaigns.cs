using System.Text.RegularExpressions;

namespace Chemotaxis.Report;

/// <summary>
/// The campaign files behind the paper's figures. A variant is an edit of their text, so the file that is saved is the
/// one that ran.
/// </summary>
internal static partial class PaperCampaigns
{
    public static readonly string[] Names =
    [
        "fig1",
        "fig2",
        "fig3",
        "fig4",
        "fig4c",
        "figA1",
        "figA5",
        "figA6",
        "rotation",
        "null_model",
    ];

    /// <summary>With <paramref name="quick"/>, a twentieth of the replicates, and 16 at least.</summary>
    public static string Text(string name, bool quick, string integrator)
    {
        var text = Assets.Text($"{name}.toml").Replace("\"stabilized\"", $"\"{integrator}\"");
        return !quick
            ? text
            : Replicates()
                .Replace(text, match =>
                    int.Parse(match.Value) is > 16 and var full ? $"{Math.Max(16, full / 20)}" : match.Value
                );
    }

    [GeneratedRegex("(?<=replicates = )[0-9]+")]
    private static partial Regex Replicates();
}
