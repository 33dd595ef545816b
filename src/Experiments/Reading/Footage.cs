namespace Chemotaxis.Experiments;

/// <summary>A file that was read.</summary>
/// <param name="Understood">Its format, columns, units and counts, and any remarks, as sentences.</param>
internal sealed record SourceFile(string Path, Clock Clock, IReadOnlyList<string> Understood);

/// <param name="FrameShift">What was added to its frames to keep its movie apart from the others.</param>
internal readonly record struct TrackName(int File, string Name, int FrameShift);

/// <summary>
/// The tracks of some files, in micrometres and on the files' own axes. The movies follow each other in one, so that
/// cells of two never touch.
/// </summary>
/// <param name="Interval">Minutes between frames.</param>
internal sealed record Footage(
    Movie Movie,
    double Interval,
    IReadOnlyList<TrackName> Names,
    IReadOnlyList<SourceFile> Files
)
{
    public static Footage Of(IEnumerable<RawSpots> files, TrackOptions options)
    {
        var builder = new Builder(options);
        foreach (var file in files)
            builder.Add(file);
        return builder.Finish();
    }

    /// <summary>With x up the gradient, and y a quarter turn further.</summary>
    /// <param name="unit">The length, in micrometres, that becomes 1.</param>
    public Movie Turned(double toward, double unit = 1)
    {
        var back = PortableMath.Direction(-toward) / unit;
        return Movie with { Positions = Array.ConvertAll(Movie.Positions, position => position.Turned(back)) };
    }

    private sealed class Builder(TrackOptions options)
    {
        private readonly List<int> starts = [0],
            frames = [];
        private readonly List<Vec> positions = [];
        private readonly List<TrackName> names = [];
        private readonly List<SourceFile> files = [];
        private long framesUsed;

        public void Add(RawSpots file)
        {
            var origin = new Origin(file.Path);
            if (file.Spots.Count == 0)
                throw origin.Refuse($"The file has no spots in tracks. {string.Join(' ', file.Dropped)}".Trim());
            var (micrometres, lengths) = ScaleOf(file);
            var clock = Clock.Of(file, options);
            if (files is [var first, ..] && Math.Abs(clock.Interval / first.Clock.Interval - 1) > 0.01)
                throw origin.Refuse(
                    $"Its frames are {clock.Interval:G4} min apart, "
                        + $"and those of {first.Path} {first.Clock.Interval:G4} min. Measure the two apart."
                );

            var tracksBefore = names.Count;
            var spotsBefore = frames.Count;
            AddTracks(file, clock, micrometres);
            if (names.Count == tracksBefore)
                throw origin.Refuse(
                    $"No track has two spots or more, with {file.Columns}. "
                        + $"Name the track column with {options.Spell("columns")} \"track=HEADING\"."
                );
            if (frames.Count > RawSpots.MostSpots || framesUsed > Clock.MostFrames)
                throw origin.Refuse(
                    $"The files are past the limit of {RawSpots.MostSpots:N0} spots or {Clock.MostFrames:N0} frames "
                        + "in all."
                );
            if (file.HasDepth)
                file.Remarks.Add("z is dropped: cells are measured as seen from above.");

            var counts =
                $"{Readable.Count(names.Count - tracksBefore, "track")} with "
                + $"{Readable.Count(frames.Count - spotsBefore, "spot")}";
            string[] understood =
            [
                $"Read as {file.Format}{(file.Columns is null ? "" : $", with {file.Columns}")}.",
                $"{lengths}; steps of {clock.Interval:G4} min, from {clock.Source}.",
                string.Join(' ', file.Dropped.Prepend($"Kept {counts}.")),
                .. file.Remarks,
            ];
            files.Add(new(file.Path, clock with { Frames = [] }, understood));
        }

        public Footage Finish() =>
            new(new([.. starts], [.. frames], [.. positions]), files[0].Clock.Interval, names, files);

        private (double Micrometres, string Words) ScaleOf(RawSpots file)
        {
            var option = options.Spell("pixel_size");
            var stated = Quantity.SizeOf(file.LengthUnit ?? "", Unit.Length);
            if (options.PixelSize is { } given)
                return (
                    given,
                    $"One unit of length is {given:G6} µm, from "
                        + $"{option}{(stated is null ? "" : $", which overrides the file's {file.LengthUnit}")}"
                );
            if (stated is { } size)
                return (size, $"Lengths are in {file.LengthUnit}, from the file");
            throw new Origin(file.Path).Refuse(
                file.LengthUnit is null
                    ? $"The file does not state its unit of length. Give the size of one unit with {option}, "
                        + "such as \"0.65 um\", or \"1 um\" if it is in micrometres."
                    : $"Its positions are in {Origin.Quote(file.LengthUnit)}. Give the size of one with {option}, "
                        + "as in \"0.65 um\"."
            );
        }

        private void AddTracks(RawSpots file, Clock clock, double micrometres)
        {
            var spotsOf = new Buckets([.. file.Spots.Select(spot => spot.Track)], file.Tracks.Count);
            var movies = Enumerable.Range(0, file.Tracks.Count).GroupBy(track => file.Tracks[track].Movie).ToList();
            var length = clock.Frames.Max() + 1;
            var cut = 0;
            foreach (var movie in movies.TakeWhile(_ => framesUsed <= Clock.MostFrames))
            {
                foreach (var track in movie)
                {
                    var pieces = PiecesOf(file, clock.Frames, spotsOf[track].ToArray());
                    var name = movies.Count > 1 ? $"{movie.Key}/{file.Tracks[track].Name}" : file.Tracks[track].Name;
                    cut += pieces.Count > 1 ? 1 : 0;
                    file.Drop("alone in their tracks", pieces.Count(piece => piece.Length == 1));
                    foreach (var (k, piece) in pieces.Where(piece => piece.Length > 1).Index())
                    {
                        frames.AddRange(piece.Select(spot => clock.Frames[spot] + (int)framesUsed));
                        positions.AddRange(piece.Select(spot => file.Spots[spot].Position * micrometres));
                        starts.Add(frames.Count);
                        names.Add(new(files.Count, Branches.NameOf(name, k + 1), (int)framesUsed));
                    }
                }
                framesUsed += length;
            }
            if (movies.Count > 1)
                file.Remarks.Add($"It holds {movies.Count:N0} movies, whose cells never touch.");
            if (cut > 0)
                file.Remarks.Add(
                    $"{Readable.Count(cut, "track")} had several spots in one frame, as after a split, "
                        + "and are cut there. "
                        + $"If the file holds several movies instead, add {options.Spell("columns")} \"movie=HEADING\"."
                );
        }

        private static List<int[]> PiecesOf(RawSpots file, int[] frames, int[] spots)
        {
            var ownFrames = Array.ConvertAll(spots, spot => frames[spot]);
            Array.Sort(ownFrames, spots);
            for (var k = 1; k < ownFrames.Length; k++)
            {
                if (ownFrames[k] == ownFrames[k - 1])
                    return Branches.Cut(file, frames, spots).ConvertAll(piece => piece.ToArray());
            }
            return [spots];
        }
    }
}
