namespace Chemotaxis.Campaigns;

/// <summary>Commented campaign files to start from.</summary>
internal static class Templates
{
    /// <summary>The gallery of typed models, in <c>examples/models</c>.</summary>
    public static readonly string[] Models =
    [
        "adaptation",
        "switch",
        "coattraction",
        "variation",
        "leaders",
        "oscillation",
        "channel",
        "front",
        "alignment",
    ];

    public static readonly string[] Names = ["sweep", "points", "design", "precision", .. Models];

    /// <summary>The first line points editors to the schema beside the file.</summary>
    public static string Text(string name, bool withSchema)
    {
        using var reader = new StreamReader(
            typeof(Templates).Assembly.GetManifestResourceStream($"{name}.toml")
                ?? throw new ArgumentException($"No template {name}.", nameof(name))
        );
        return (withSchema ? $"#:schema ./{Schema.FileName}\n" : "") + reader.ReadToEnd();
    }
}
