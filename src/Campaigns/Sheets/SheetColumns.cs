using System.Text.RegularExpressions;

namespace Chemotaxis.Campaigns;

/// <summary>What a heading stands for.</summary>
/// <param name="Unit">From a heading such as "duration (min)": the unit of the column's bare numbers.</param>
internal sealed record Heading(string Key, string? Unit = null)
{
    public bool HoldsText =>
        Key is "label" or SheetColumns.Coordinates || ParameterSet.BuiltIn.Find(Key) is { IsNumber: false };
    public bool HoldsCounts => Key == "replicates" || ParameterSet.BuiltIn.Find(Key) is { Bounds.Whole: true };

    public Entry EntryOf(object value, Origin origin) =>
        new(Key, Unit is not null && value is double number ? $"{Parameter.Show(number)} {Unit}" : value, origin);
}

/// <summary>The columns that a kind of sheet may have.</summary>
/// <param name="Ignored">Columns that say nothing about the row.</param>
/// <param name="CanLackHeader">Whether bare numbers are taken as the named columns, in order.</param>
internal sealed partial record SheetColumns(string[] Names, string[] Ignored, bool CanLackHeader)
{
    /// <summary>The column in which a results folder's own points hold their shapes.</summary>
    public const string Coordinates = "shape_xy";

    private static readonly string[] Indexes = ["index", "unnamed:_0", "__index_level_0__", "...1"];
    private static readonly string[] Incidental = [.. Indexes, "note", "notes", "comment", "comments", "remarks"];

    public static readonly SheetColumns OfShape = new(["x", "y"], [.. Incidental, "cell", "id"], CanLackHeader: true);

    /// <summary>R names an index column X when it reads one back.</summary>
    public static SheetColumns OfPoints(ParameterSet declared) =>
        new(
            [.. CampaignKeys.Row(declared), Coordinates],
            [.. Incidental, "point_id", "current", "x"],
            CanLackHeader: false
        );

    /// <summary>Whether this is what pandas or R puts over the rows' numbers or names.</summary>
    public static bool IsIndex(string text) =>
        Spelling.Normal(text) is "" or "x" || Indexes.Contains(Spelling.Normal(text));

    /// <summary>Splits a heading such as "x (um)" or "t [s]".</summary>
    public static (string Name, string? Unit) WithoutUnit(string text) =>
        NameAndUnit().Match(text) is { Success: true } match
            ? (match.Groups["name"].Value, match.Groups["unit"].Value)
            : (text, null);

    /// <summary>Null for a heading that is not one of <see cref="Names"/>.</summary>
    public Heading? Find(string text)
    {
        var (written, unit) = WithoutUnit(text);
        var name = Spelling.Normal(written) switch
        {
            // R's names for the columns of a matrix.
            "v1" when CanLackHeader => "x",
            "v2" when CanLackHeader => "y",
            var other => other,
        };
        return Names.Contains(name) ? new(name, unit) : null;
    }

    /// <summary>Null for a column to ignore. An unknown one is refused.</summary>
    public Heading? Read(string text, Origin origin) =>
        Find(text)
        ?? (
            Ignored.Contains(Spelling.Normal(text))
                ? null
                : throw origin.Refuse(
                    $"Unknown column {Origin.Quote(text)}. "
                        + $"{Spelling.Suggest(text, Names)} A column named notes is ignored."
                )
        );

    [GeneratedRegex(@"^(?<name>[^(\[]+)[(\[](?<unit>[^()\[\]]+)[)\]]\s*$")]
    private static partial Regex NameAndUnit();
}
