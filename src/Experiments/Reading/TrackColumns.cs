namespace Chemotaxis.Experiments;

/// <summary>What a column of a track file can stand for.</summary>
internal enum Role
{
    Track,
    Frame,
    Time,
    X,
    Y,
    Z,

    /// <summary>Tells apart several movies in one file.</summary>
    Movie,

    /// <summary>Tells apart the movies of one point, in this tool's own table of cells.</summary>
    Replicate,

    /// <summary>MTrackJ numbers its tracks anew in each cluster.</summary>
    Cluster,

    /// <summary>Imaris gives the unit of length in each row.</summary>
    Unit,

    /// <summary>btrack marks the positions that it made up to bridge a gap.</summary>
    Dummy,
}

/// <summary>Recognises a tracker by its headings, and finds the columns that matter.</summary>
internal sealed class TrackColumns
{
    /// <summary>Headings without case, spaces and signs. Where a file has several, the first here is taken.</summary>
    private static readonly Dictionary<Role, string> Usual = new()
    {
        [Role.Track] =
            "trackid track trackn trackno tracknr tracknumber tid particle object trajectory trajectoryid cellid "
            + "cell id",
        [Role.Frame] = "frame framen frameno framenumber frameid slicen slice sliceno timesamplen imageplane plane",
        [Role.Time] = "positiont t time timepoint elapsedtime",
        [Role.X] = "positionx x xposition posx xpos centroidx locationcenterx",
        [Role.Y] = "positiony y yposition posy ypos centroidy locationcentery",
        [Role.Z] = "positionz z zposition posz",
        [Role.Movie] = "movie movieid video well fov file",
    };

    /// <summary>
    /// The first whose signs are all among the headings is taken. Its own headings replace the usual ones.
    /// </summary>
    private static readonly Tracker[] Trackers =
    [
        new("Imaris", "positionx unit category", new() { [Role.Track] = "trackid parent", [Role.Unit] = "unit" }),
        new("TrackMate CSV", "positionx positiont", new() { [Role.Track] = "trackid" }),
        new("ImageJ Manual Tracking", "trackn slicen", []) { LengthUnit = "pixel" },
        new("ibidi table", "trackn timesamplen", []),
        new("MTrackJ", "tid pid", new() { [Role.Cluster] = "cid" }),
        new("MetaMorph", "object frame", new() { [Role.Movie] = "imagename" }),
        new(
            "MetaMorph",
            "track point x y",
            new() { [Role.Movie] = "imagename", [Role.Frame] = "imageplane frame point" }
        ),
        new("trackpy", "particle frame", []),
        new("btrack", "id t parent root", new() { [Role.Dummy] = "dummy" }),
        new("napari tracks", "trackid t y x", []),
        new(
            "chemotaxis cells",
            "pointid replicate cell",
            new() { [Role.Movie] = "pointid", [Role.Replicate] = "replicate" }
        ),
        new("a table of spots", "", []),
    ];

    private readonly Dictionary<Role, int> columns = [];
    private readonly IReadOnlyList<string> headings;

    public TrackColumns(IReadOnlyList<string> headings, TrackOptions options, Origin origin)
    {
        this.headings = headings;
        List<string> names = [.. headings.Select(heading => Parse(heading).Name)];
        var tracker = Array.Find(Trackers, each => Words(each.Signs).All(names.Contains)) ?? Trackers[^1];
        Format = tracker.Name;
        foreach (var (role, heading) in options.Columns ?? new Dictionary<Role, string>())
            columns[role] = Named(heading, options, origin);
        foreach (var role in Enum.GetValues<Role>().Except(columns.Keys.ToList()))
        {
            var known = Words(tracker.Own.GetValueOrDefault(role) ?? Usual.GetValueOrDefault(role, ""));
            var found = known
                .Select(name => names.IndexOf(name))
                .Where(index => index >= 0 && !columns.ContainsValue(index));
            // A clock that the user has named is the only one.
            var isOverruled =
                role is Role.Frame or Role.Time
                && options.Columns?.Keys.Any(each => each is Role.Frame or Role.Time) == true;
            if (!isOverruled && found.FirstOrDefault(-1) is >= 0 and var column)
                columns[role] = column;
        }
        LengthUnit = UnitOf(Role.X) ?? tracker.LengthUnit;
        RefuseGaps(options, origin);
    }

    public string Format { get; }

    /// <summary>As the headings or the format state it.</summary>
    public string? LengthUnit { get; }

    /// <summary>Its column, or −1.</summary>
    public int this[Role role] => columns.GetValueOrDefault(role, -1);

    public static bool IsKnown(string heading, TrackOptions options) =>
        options.Columns?.Values.Any(given => IsNamed(heading, given)) == true
        || Usual.Values.Any(known => Words(known).Contains(Parse(heading).Name));

    public string? UnitOf(Role role) => this[role] < 0 ? null : Parse(headings[this[role]]).Unit;

    public string HeadingOf(Role role) => headings[this[role]];

    public void Ignore(Role role) => columns.Remove(role);

    public override string ToString() =>
        string.Join(
            ", ",
            columns
                .Where(each => each.Key is not (Role.Z or Role.Unit or Role.Dummy))
                .OrderBy(each => each.Key)
                .Select(each => $"{Spelling.Normal($"{each.Key}")} = {Origin.Quote(headings[each.Value])}")
        );

    /// <summary>A unit may stand in brackets, or end the heading as in x_um.</summary>
    private static (string Name, string? Unit) Parse(string heading)
    {
        var (name, unit) = SheetColumns.WithoutUnit(heading);
        var lastWord = name.Trim().LastIndexOfAny(['_', ' ', '/', '.']) is > 0 and var cut
            ? name.Trim()[(cut + 1)..]
            : "";
        var isUnit =
            Quantity.SizeOf(lastWord, Unit.Length) is not null
            || Quantity.SizeOf(lastWord, Unit.Time) is not null
            || lastWord is "px" or "pixel" or "pixels";
        if (unit is null && isUnit)
        {
            unit = lastWord;
            name = name.Trim()[..^lastWord.Length];
        }
        return (string.Concat(name.ToLowerInvariant().Where(char.IsAsciiLetterOrDigit)), unit?.Trim());
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsNamed(string heading, string given) =>
        Spelling.Normal(heading) == Spelling.Normal(given)
        || Spelling.Normal(SheetColumns.WithoutUnit(heading).Name) == Spelling.Normal(given);

    private int Named(string given, TrackOptions options, Origin origin)
    {
        var index = headings.ToList().IndexOf(given) is >= 0 and var exact
            ? exact
            : headings.ToList().FindIndex(heading => IsNamed(heading, given));
        return index >= 0
            ? index
            : throw origin.Refuse(
                $"{options.Spell("columns")} names {Origin.Quote(given)}, which is no heading here. "
                    + $"{Spelling.Suggest(given, headings.Take(40))}"
            );
    }

    private void RefuseGaps(TrackOptions options, Origin origin)
    {
        List<string> lacking =
        [
            .. new[] { Role.Track, Role.X, Role.Y }
                .Where(role => this[role] < 0)
                .Select(role => Spelling.Normal($"{role}")),
        ];
        if (this[Role.Frame] < 0 && this[Role.Time] < 0)
            lacking.Add("frame");
        if (lacking.Count > 0)
            throw origin.Refuse(
                $"No heading is known as the {string.Join(" or the ", lacking)} column. If there is one, name it with "
                    + $"{options.Spell("columns")} \"{string.Join(',', lacking.Select(role => $"{role}=HEADING"))}\". "
                    + $"The headings are {string.Join(", ", headings.Where(heading => heading != "").Take(40).Select(Origin.Quote))}."
            );
        if (this[Role.X] == this[Role.Y])
            throw origin.Refuse("x and y are the same column.");
        if (UnitOf(Role.Y) is { } ofY && ofY != UnitOf(Role.X))
            throw origin.Refuse(
                $"{Origin.Quote(HeadingOf(Role.X))} and {Origin.Quote(HeadingOf(Role.Y))} must have the same unit."
            );
    }

    private sealed record Tracker(string Name, string Signs, Dictionary<Role, string> Own)
    {
        public string? LengthUnit { get; init; }
    }
}
