namespace Chemotaxis.Campaigns;

/// <summary>The columns that a kind of sheet may have.</summary>
/// <param name="Ignored">Columns that other programs add, and that say nothing about the row.</param>
/// <param name="CanLackHeader">Whether bare numbers are taken as the named columns, in order.</param>
internal sealed record SheetColumns(string[] Names, string[] Ignored, bool CanLackHeader)
{
    private static readonly string[] Indexes = ["index", "unnamed:_0", "__index_level_0__", "...1"];

    public static readonly SheetColumns OfPoints = new(CampaignKeys.Row, [.. Indexes, "point_id"], CanLackHeader: false);
    public static readonly SheetColumns OfShape = new(["x", "y"], [.. Indexes, "cell", "id"], CanLackHeader: true);

    public static bool HoldsText(string column) => column == "label" || Parameters.Find(column) is { IsNumber: false };

    /// <summary>The key that a heading stands for; null for a column to ignore.</summary>
    public string? KeyOf(string heading, Origin origin) => Spelling.Normal(heading) switch
    {
        var name when Names.Contains(name) => name,
        var name when Ignored.Contains(name) => null,
        _ => throw origin.Refuse($"Unknown column {Origin.Quote(heading)}. {Spelling.Suggest(heading, Names)}"),
    };
}
