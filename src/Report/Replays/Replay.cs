namespace Chemotaxis.Report;

/// <summary>
/// Computes one trajectory of a folder again, cell by cell and at any sampling rate, and compares it with its stored
/// row.
/// </summary>
internal sealed class Replay
{
    private readonly ResultsFolder folder;
    private readonly double? sampleEvery;
    private double[]? row;

    /// <param name="title">The point in words.</param>
    public Replay(FolderContents contents, Point point, string title, int replicate, double? sampleEvery)
    {
        folder = contents.Folder;
        this.sampleEvery = sampleEvery;
        Contents = contents;
        Point = point;
        Title = $"{title}, replicate {replicate}";
        Replicate = replicate;
        Provenance = Contents.Own with { Scales = Export.ScalesOf(folder) };
    }

    public FolderContents Contents { get; }
    public Point Point { get; }
    public string Title { get; }
    public int Replicate { get; }
    public Provenance Provenance { get; }
    public IReadOnlyList<string> VariableNames => Point.Model.Typed?.VariableNames ?? [];

    /// <summary>The samples that it gives, which fall on whole steps.</summary>
    public TimeGrid Grid => sampleEvery is { } time ? TimeGrid.Of(Point).Every(time) : TimeGrid.Of(Point);

    /// <summary>How it ended. Known once <see cref="Run"/> has been read to its end.</summary>
    public Outcome Outcome => row is null ? Outcome.Ok : Trajectory.From(row).Outcome;

    /// <summary>The tracks of a point's first replicates, or none if they would take longer than this.</summary>
    public static PointRows Tracks(SimulationSpec spec, int count, double mostSeconds)
    {
        var buffer = new RowBuffer();
        if (Cost.Seconds(spec.Point, count) <= mostSeconds && TimeGrid.Of(spec.Point).Samples <= 10_000)
        {
            var simulation = new Simulation(spec with { Recording = new(count, 0, []) }, count, buffer);
            simulation.Begin(0);
            simulation.Advance();
        }
        return new(Tables.Tracks.Table, buffer.Take().Where(block => block.Table == Tables.Tracks.Table));
    }

    /// <summary>Rows of the cells table, in blocks of whole samples, computed as they are asked for.</summary>
    public IEnumerable<Rows> Run() => Stretches().SelectMany(blocks => blocks[Tables.Cells.Table]);

    /// <summary>The same with the variables, one sample at a time.</summary>
    public IEnumerable<Sample> Samples()
    {
        var variables = Tables.Variables.Table;
        var value = variables.IndexOf("value");
        var perSample = Point.Cells * VariableNames.Count;
        foreach (var blocks in Stretches())
        {
            var cells = blocks[Tables.Cells.Table]
                .SelectMany(block => block.Values)
                .Chunk(Point.Cells * Tables.Cells.Table.Width);
            double[] values =
            [
                .. blocks[variables].SelectMany(block => block.Values.Where((_, k) => k % variables.Width == value)),
            ];
            foreach (var (k, sample) in cells.Index())
                yield return new(new(Tables.Cells.Table, sample), values[(k * perSample)..((k + 1) * perSample)]);
        }
    }

    /// <summary>
    /// The samples up to where the trajectory has nothing left to draw, if it diverges. There is at least one.
    /// </summary>
    public IEnumerable<Sample> Frames()
    {
        var isFirst = true;
        var isSound = true;
        foreach (var sample in Samples())
        {
            isSound =
                isSound
                && sample.Cells.Values.All(value => Math.Abs(value) < 1e12)
                && sample.Variables.All(double.IsFinite);
            if (!isSound)
                continue;
            isFirst = false;
            yield return sample;
        }
        if (isFirst)
            throw new RunFailedException(
                $"This trajectory has no frame to show: {Trace() ?? Outcomes.Explain(Outcome, Point.IsMixed)}."
            );
    }

    /// <summary>For a typed model that has diverged, the quantity that did so first.</summary>
    public string? Trace() =>
        Outcome == Outcome.Diverged ? FailureTrace.Explain(Point.Bare, Provenance.Seed, Replicate) : null;

    /// <summary>Says how the result compares with the folder's, and throws if a bit differs.</summary>
    public string Confirm()
    {
        var spooled = Damage.OrNull(() =>
            Contents.Spooled().SelectMany(segment => Own(segment.Read(Tables.Trajectories), segment.Numerics)).ToList()
        ) ?? [];
        var published = Contents
            .PathsOf(Tables.Trajectories)
            .SelectMany(path => Own(RecordBatches.Read(Tables.Trajectories, path), Provenance.Of(path)?.Numerics));
        if (spooled.Concat(published).FirstOrDefault() is not ({ } stored, var numerics))
            return "The folder has no row for this replicate, so there is nothing to compare it with.";
        return stored.AsSpan().SequenceEqual(row)
            ? "It matches its stored row, bit for bit."
            : throw new RunFailedException(
                "The replay differs from its stored row. "
                    + (
                        numerics == NumericsVersion.Current
                            ? $"Run `chemotaxis verify \"{folder.Root}\"`."
                            : $"That was computed with numerics version {numerics}, "
                                + $"and this release has {NumericsVersion.Current}."
                    )
            );
    }

    private IEnumerable<ILookup<Table, Rows>> Stretches()
    {
        var buffer = new RowBuffer();
        var simulation = new Simulation(
            new(Point, Provenance.Seed, new(0, Recording.All, [])),
            1,
            buffer,
            recordEvery: sampleEvery
        );
        simulation.Begin(Replicate);
        do
        {
            simulation.Advance(mostBytes: 1 << 20);
            var blocks = buffer.Take().ToLookup(rows => rows.Table);
            row = blocks[Tables.Trajectories].FirstOrDefault()?.Values;
            yield return blocks;
        } while (!simulation.Finished);
    }

    private IEnumerable<(double[]? Row, int? Numerics)> Own(
        IEnumerable<(string PointId, Rows Rows)> blocks,
        int? numerics
    ) =>
        blocks
            .Where(block => block.PointId == Point.Id)
            .Select(block => block.Rows.Of(new(Replicate, Replicate + 1)))
            .Where(rows => rows.Count > 0)
            .Select(rows => ((double[]?)rows.Values, numerics));
}
