namespace Chemotaxis.Experiments;

/// <summary>A spot as a file has it. The frame or the time may be NaN.</summary>
internal readonly record struct RawSpot(int Track, double Frame, double Time, Vec Position);

/// <summary>What a reader finds in one file, before units are applied and tracks are put in order.</summary>
internal sealed class RawSpots(string path, string format)
{
    public const int MostSpots = 50_000_000;

    private const double LargestNumber = 1e15;

    private readonly Dictionary<string, Dictionary<string, int>> tracksOfMovie = [];
    private readonly Dictionary<string, int> dropped = [];

    public string Path => path;
    public string Format => format;

    /// <summary>The columns that were taken, in words.</summary>
    public string? Columns { get; init; }

    public string? LengthUnit { get; set; }
    public string? TimeUnit { get; set; }

    /// <summary>In <see cref="TimeUnit"/>, if the file states it outright.</summary>
    public double? FrameInterval { get; set; }

    public char DecimalMark { get; set; } = '.';
    public bool HasDepth { get; set; }
    public List<RawSpot> Spots { get; } = [];
    public List<(string Movie, string Name)> Tracks { get; } = [];
    public List<string> Remarks { get; } = [];

    public IEnumerable<string> Dropped =>
        dropped.Select(each => $"{Readable.Count(each.Value, "spot")} {each.Key} left out.");

    /// <summary>A track's number here. Its name may be written as 7 or as 7.0.</summary>
    public int Track(string movie, ReadOnlySpan<char> name)
    {
        if (!tracksOfMovie.TryGetValue(movie, out var known))
        {
            known = [];
            tracksOfMovie[movie] = known;
        }
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var track))
            return track;

        var plain = name.ToString().Split(DecimalMark) is [var whole, var zeros] && whole.All(char.IsAsciiDigit) && zeros.All(digit => digit == '0')
            ? whole
            : name.ToString();
        if (known.TryAdd(plain, Tracks.Count))
            Tracks.Add((movie, plain));
        known[name.ToString()] = known[plain];
        return known[plain];
    }

    public void Add(RawSpot spot)
    {
        if (
            double.IsNaN(spot.Position.X)
            || double.IsNaN(spot.Position.Y)
            || (double.IsNaN(spot.Frame) && double.IsNaN(spot.Time))
        )
        {
            Drop("without a position or a time");
            return;
        }
        if (
            spot.Position.Length > LargestNumber
            || Math.Abs(spot.Frame) > LargestNumber
            || Math.Abs(spot.Time) > LargestNumber
        )
            throw new Origin(path).Refuse(
                $"Track {Origin.Quote(Tracks[spot.Track].Name)} has a number past the limit of {LargestNumber:0e0}."
            );
        if (Spots.Count == MostSpots)
            throw new Origin(path).Refuse($"The file is past the limit of {MostSpots:N0} spots.");
        Spots.Add(spot);
    }

    /// <param name="why">Words that follow "3 spots".</param>
    public void Drop(string why, int count = 1)
    {
        if (count > 0)
            dropped[why] = dropped.GetValueOrDefault(why) + count;
    }
}
