namespace Chemotaxis.Experiments;

/// <summary>A measurement as tables, in micrometres, minutes and degrees.</summary>
internal static class MeasuredTables
{
    private const int RowsPerGroup = 1 << 17;

    public static (string Name, IEnumerable<RecordBatch> Batches)[] Of(Measurement measured) =>
        [
            ("spots", Spots(measured.Scene)),
            ("tracks", [Tracks(measured)]),
            ("by_size", [BySize(measured.BySize)]),
            ("msd", [Msd(measured.Msd)]),
            ("pair_angles", [PairAngles(measured.Pairs.ByAngle)]),
        ];

    /// <summary>Positions are on the file's own axes.</summary>
    private static IEnumerable<RecordBatch> Spots(Scene scene)
    {
        var (movie, interval, names, files) = scene.Footage;
        TrackName NameAt(int spot) => names[movie.TrackOf[spot]];
        int FrameAt(int spot) => movie.Frames[spot] - NameAt(spot).FrameShift;
        Clock ClockAt(int spot) => files[NameAt(spot).File].Clock;
        return Enumerable
            .Range(0, movie.Spots)
            .Chunk(RowsPerGroup)
            .Select(spots => new RecordBatch([
                ColumnVector.Text("file", spots.Select(spot => files[NameAt(spot).File].Path)),
                ColumnVector.Text("track", spots.Select(spot => NameAt(spot).Name)),
                Real("frame", spots, spot => ClockAt(spot).First + ClockAt(spot).Stride * FrameAt(spot)),
                Real("t", spots, spot => FrameAt(spot) * interval),
                Real("x", spots, spot => movie.Positions[spot].X),
                Real("y", spots, spot => movie.Positions[spot].Y),
                Whole("size", spots, spot => scene.Groups.SizeAt(spot)),
            ]));
    }

    private static RecordBatch Tracks(Measurement measured)
    {
        var (movie, _, names, files) = measured.Scene.Footage;
        var courses = measured.Indices.Courses;
        return new([
            ColumnVector.Text("file", names.Select(name => files[name.File].Path)),
            ColumnVector.Text("track", names.Select(name => name.Name)),
            Whole("spots", Enumerable.Range(0, movie.Tracks), track => movie.LengthOf(track)),
            Real("duration", courses, course => course.Duration),
            Real("path", courses, course => course.Path),
            Real("distance", courses, course => course.Displacement.Length),
            Real("fmi", courses, course => course.Displacement.X / course.Path),
            Real("fmi_across", courses, course => course.Displacement.Y / course.Path),
        ]);
    }

    private static RecordBatch BySize(IReadOnlyList<SizeClass> sizes) =>
        new([
            Whole("size", sizes, each => each.Size),
            Whole("steps", sizes, each => each.Steps),
            Whole("groups", sizes, each => each.Parties),
            .. WithError("velocity", sizes, each => each.Velocity),
            .. WithError("velocity_across", sizes, each => each.Across),
            .. WithError("index", sizes, each => each.Index),
        ]);

    private static RecordBatch Msd(IReadOnlyList<MsdPoint> lags) =>
        new([
            Real("lag", lags, each => each.Lag),
            Whole("displacements", lags, each => each.Count),
            .. WithError("msd", lags, each => each.Msd),
        ]);

    private static RecordBatch PairAngles(IReadOnlyList<AngleBin> bins) =>
        new([
            Real("angle", bins, bin => bin.Angle),
            Whole("steps", bins, bin => bin.Steps),
            Whole("pairs", bins, bin => bin.Pairs),
            .. WithError("vx", bins, bin => bin.Vx),
            .. WithError("vy", bins, bin => bin.Vy),
        ]);

    private static ColumnVector Real<T>(string name, IEnumerable<T> rows, Func<T, double> value) =>
        new(name, Unit.None, null, [.. rows.Select(value)], IsWhole: false);

    private static ColumnVector Whole<T>(string name, IEnumerable<T> rows, Func<T, double> value) =>
        Real(name, rows, value) with
        {
            IsWhole = true,
        };

    private static ColumnVector[] WithError<T>(string name, IEnumerable<T> rows, Func<T, Estimate?> mean) =>
        [
            Real(name, rows, row => mean(row)?.Value ?? double.NaN),
            Real(name + "_se", rows, row => mean(row)?.Error ?? double.NaN),
        ];
}
