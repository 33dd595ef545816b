namespace Chemotaxis.Experiments;

/// <summary>One condition of a fit: its tracks, reduced to a few summaries, and how to simulate their like.</summary>
internal sealed class DataSet
{
    private const int MostSpots = 1_000_000;

    private readonly FittedModel model;
    private readonly Origin origin;
    private readonly Camera camera;
    private readonly double? fixedError;
    private readonly double interval;

    public DataSet(
        Footage footage,
        TrackOptions options,
        FittedModel model,
        IReadOnlyList<Setting> settings,
        double? fixedError,
        Origin origin
    )
    {
        this.model = model;
        this.origin = origin;
        this.fixedError = fixedError;
        Settings = settings;
        Name = string.Join(
            ", ",
            footage.Files.Select(file => Path.GetFileName(Path.TrimEndingDirectorySeparator(file.Path)))
        );
        Files = footage.Files;
        interval = footage.Interval / model.Scales.Minutes;
        var scene = new Scene(footage, options, unit: model.Scales.Micrometres);
        var movie = scene.Movie;
        if (movie.Spots > MostSpots)
            throw origin.Refuse(
                $"These tracks are past the limit of {MostSpots:N0} spots for a fit. Use some of them."
            );
        Typical = model.PointAt(
            model.Centre,
            settings,
            interval,
            frames: Enumerable.Range(0, movie.Tracks).Max(movie.LengthOf),
            origin
        );

        // Every simulated cell starts in a cluster of the model's size. A movie may also hold others.
        var kind = MovieSums.KindOf(Typical.Cells);
        bool[] isAlike =
        [
            .. movie.Starts.SkipLast(1).Select(first => MovieSums.KindOf(scene.Groups.SizeAt(first)) == kind),
        ];
        if (!isAlike.Contains(true))
            throw origin.Refuse(
                $"The model has cells = {Typical.Cells}, but no track of {Name} begins among "
                    + $"{FitSummary.KindNames[kind]}. Set cells in this data set's model, or check contact."
            );
        var lengths = Enumerable.Range(0, movie.Tracks).Where(track => isAlike[track]).CountBy(movie.LengthOf);
        camera = new(
            Take: 0,
            PositionError: 0,
            options.Contact / model.Scales.Micrometres,
            [.. lengths.Select(each => (each.Key, each.Value)).OrderDescending()]
        );
        int[] sizes =
        [
            .. Enumerable
                .Range(0, movie.Tracks)
                .Where(track => isAlike[track])
                .Select(track => scene.Groups.SizeAt(movie.Starts[track]))
                .Order(),
        ];
        UsualSize = sizes[sizes.Length / 2];
        Used =
            $"The fit uses the {Readable.Count(camera.Tracks, "track")} of {movie.Tracks:N0} that begin among "
            + $"{FitSummary.KindNames[kind]}.";

        var sums = MovieSums.Of(movie, scene.Groups, track => isAlike[track]);
        Summaries = FitSummary.For(sums, Typical.Cells, camera.Tracks, footage.Interval, model.Scales);
        Observed = Summarize(sums);
        if (Summaries.Count == 0)
            throw origin.Refuse($"{Name} has too few steps between consecutive frames to fit.");
    }

    public string Name { get; }
    public IReadOnlyList<SourceFile> Files { get; }

    /// <summary>Which tracks count, as a sentence.</summary>
    public string Used { get; }

    /// <summary>The median size of the groups in which those tracks begin.</summary>
    public int UsualSize { get; }

    public bool FixesError => fixedError is not null;
    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>The point in the middle of the ranges.</summary>
    public Point Typical { get; }

    public IReadOnlyList<FitSummary> Summaries { get; }
    public double[] Observed { get; }

    public static DataSet Read(
        Section data,
        FittedModel model,
        Func<IEnumerable<string>, TrackOptions, Footage> readTracks
    )
    {
        data.Allow("in [[fit.data]]", ["tracks", "model", FitFile.PositionError.Key, .. TrackOptions.Keys]);
        var tracks = data.Need("tracks", "[[fit.data]]");
        var paths = tracks.Value is List<Entry> { Count: > 0 } several
            ? several.ConvertAll(each => each.AsText())
            : [tracks.AsText()];
        var options = TrackOptions.Read(key => data[key], spell: key => key);
        var own = data["model"]
            ?.AsSection()
            .Allow("in the model of a data set", CampaignKeys.Model(model.Values.Declared))
            .Entries
            ?? [];
        if (own.FirstOrDefault(entry => model.Priors.Any(prior => prior.Key.Key == entry.Key)) is { } clash)
            throw clash.Refuse("is fitted, and also set here. Keep one of them.");
        var error = data[FitFile.PositionError.Key] is { } given
            ? model.Values.Number(given, Unit.Length, FitFile.PositionError.Bounds)
            : default(double?);
        return new(readTracks(paths, options), options, model, [.. own.Select(model.Values.Read)], error, data.Origin);
    }

    /// <summary>A simulated experiment with as many tracks as this one, and as long.</summary>
    /// <param name="take">Its own number, which gives it its own random numbers.</param>
    public PlannedPoint Experiment(double[] fitted, int take)
    {
        var point = model.PointAt(fitted, Settings, interval, frames: camera.Lengths[0].Spots, origin);
        var error = fixedError ?? model.Priors.Zip(fitted).FirstOrDefault(each => each.First.IsPositionError).Second;
        return new(
            point.FilmedBy(camera with { Take = take, PositionError = error }),
            Replicates: (camera.Tracks - 1) / point.Cells + 1
        );
    }

    /// <summary>NaN for those that a movie lacks the steps for.</summary>
    public double[] Summarize(MovieSums sums) => [.. Summaries.Select(summary => summary.Of(sums))];
}
