namespace Chemotaxis.Experiments;

/// <summary>What the user says about some track files, in micrometres, minutes and radians.</summary>
/// <param name="Spell">How an option is named to this user: as a flag, or as a key of a fit file.</param>
/// <param name="Columns">Headings by role, for the roles that the user has named.</param>
internal sealed record TrackOptions(
    Func<string, string> Spell,
    double? FrameInterval = null,
    double? PixelSize = null,
    double Toward = 0,
    double Contact = TrackOptions.UsualContact,
    IReadOnlyDictionary<Role, string>? Columns = null
)
{
    public const double UsualContact = 24;

    public static readonly string[] Keys = ["frame_interval", "pixel_size", "toward", "contact", "columns"];

    private static readonly Bounds Sizes = Bounds.Above(1e-9) with { Limit = 1e9 };

    /// <param name="find">Gives the entry for one of <see cref="Keys"/>, if there is one.</param>
    public static TrackOptions Read(Func<string, Entry?> find, Func<string, string> spell)
    {
        double? Value(string key, Unit unit, Bounds bounds) =>
            find(key) is { } entry ? Quantity.InLaboratoryUnits(entry, unit, bounds) : null;

        return new(
            spell,
            Value("frame_interval", Unit.Time, Sizes),
            Value("pixel_size", Unit.Length, Sizes),
            Value("toward", Unit.Angle, new(-1e3, LowestAllowed: true, 1e3)) ?? 0,
            Value("contact", Unit.Length, Sizes) ?? UsualContact,
            find("columns") is { } columns ? ReadColumns(columns) : null
        );
    }

    private static Dictionary<Role, string> ReadColumns(Entry entry)
    {
        var pairs = entry.Value is Section table
            ? table.Entries.Select(each => new[] { each.Key, each.AsText() })
            : entry.AsText().Split(',').Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries));
        Dictionary<string, Role> roles = new()
        {
            ["track"] = Role.Track,
            ["frame"] = Role.Frame,
            ["time"] = Role.Time,
            ["t"] = Role.Time,
            ["x"] = Role.X,
            ["y"] = Role.Y,
            ["movie"] = Role.Movie,
        };
        Dictionary<Role, string> columns = [];
        foreach (var pair in pairs)
        {
            if (pair is not [var name, { Length: > 0 } heading])
                throw entry.Refuse("must name a heading for each role, as in \"track=A,frame=B,x=C,y=D\".");
            if (!roles.TryGetValue(Spelling.Normal(name), out var role))
                throw entry.Refuse($"has no role {Origin.Quote(name)}. {Spelling.Suggest(name, roles.Keys)}");
            if (!columns.TryAdd(role, heading))
                throw entry.Refuse($"names {name} twice.");
        }
        return columns;
    }
}
