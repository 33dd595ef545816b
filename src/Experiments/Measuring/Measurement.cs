using System.Runtime.CompilerServices;

namespace Chemotaxis.Experiments;

/// <summary>The steps of all groups of one size.</summary>
/// <param name="Index">The mean velocity up the gradient over the mean speed, both from frame to frame.</param>
internal sealed record SizeClass(
    int Size,
    double Steps,
    int Parties,
    Estimate? Velocity,
    Estimate? Across,
    Estimate? Index
);

/// <param name="Lag">In minutes.</param>
internal sealed record MsdPoint(double Lag, double Count, Estimate? Msd);

/// <summary>All that is measured on some tracks, in micrometres and minutes.</summary>
internal sealed class Measurement(Scene scene)
{
    public Scene Scene => scene;
    public TrackIndices Indices { get; } = new(scene);
    public PairTest Pairs { get; } = new(scene);
    public LoneCells Lone { get; } = new(scene);
    public IReadOnlyList<SizeClass> BySize { get; } = SizeClasses(scene);
    public IReadOnlyList<MsdPoint> Msd { get; } = MeanSquaredDisplacements(scene);

    /// <summary>The means with their names, which are the keys of the JSON.</summary>
    public (string Name, string Unit, Estimate? Value)[] Means =>
        [
            ("fmi", "", Indices.Fmi),
            ("fmi_across", "", Indices.FmiAcross),
            ("directness", "", Indices.Directness),
            ("speed", "µm/min", Indices.Speed),
            ("velocity", "µm/min", Indices.Velocity),
            ("tau", "min", Lone.Tau),
            ("sigma", "µm/min^1.5", Lone.Sigma),
            ("position_error", "µm", Lone.PositionError),
            ("pair_drift", "µm/min", Pairs.Drift),
            ("pair_anisotropy", "µm/min", Pairs.Anisotropy),
        ];

    /// <summary>
    /// The velocity of lone cells that were in a group earlier and of those that were not, with the former's share.
    /// </summary>
    public (Estimate? Freed, Estimate? AlwaysLone, double Share) Breakaways()
    {
        var freed = new Jackknife(2);
        var alwaysLone = new Jackknife(2);
        var movie = scene.Movie;
        for (var track = 0; track < movie.Tracks; track++)
        {
            var wasInGroup = false;
            for (var spot = movie.Starts[track]; spot < movie.Starts[track + 1]; spot++)
            {
                wasInGroup |= scene.Groups.SizeAt(spot) > 1;
                if (scene.Groups.SizeAt(spot) == 1 && movie.GoesOn(spot, 1))
                    (wasInGroup ? freed : alwaysLone).Add(
                        scene.PartyOf(track),
                        1,
                        (movie.Positions[spot + 1].X - movie.Positions[spot].X) / scene.Interval
                    );
            }
        }
        return (
            freed.Mean(1),
            alwaysLone.Mean(1),
            freed.Totals[0] / Math.Max(1, freed.Totals[0] + alwaysLone.Totals[0])
        );
    }

    private static List<SizeClass> SizeClasses(Scene scene)
    {
        SortedDictionary<int, Jackknife> sizes = [];
        for (var group = 0; group < scene.Groups.Count; group++)
        {
            if (scene.VelocityOf(group) is not { } velocity)
                continue;
            var spots = scene.Groups[group];
            if (!sizes.TryGetValue(spots.Length, out var sums))
            {
                sums = new(4);
                sizes[spots.Length] = sums;
            }
            sums.Add(scene.PartyOf(scene.Movie.TrackOf[spots[0]]), 1, velocity.X, velocity.Y, velocity.Length);
        }
        return
        [
            .. sizes.Select(each => new SizeClass(
                each.Key,
                each.Value.Totals[0],
                each.Value.Units,
                each.Value.Mean(1),
                each.Value.Mean(2),
                each.Value.Of(totals => totals[1] / totals[3])
            )),
        ];
    }

    /// <summary>Of every cell, at each lag up to 10 frames and then at ever fewer. It reaches across gaps.</summary>
    private static List<MsdPoint> MeanSquaredDisplacements(Scene scene)
    {
        var (starts, frames, positions) = scene.Movie;
        var longest = Enumerable
            .Range(0, scene.Movie.Tracks)
            .Max(track => frames[starts[track + 1] - 1] - frames[starts[track]]);
        List<MsdPoint> points = [];
        for (var lag = 1; lag <= longest; lag += lag < 10 ? 1 : lag / 4)
        {
            var sums = new Jackknife(2);
            for (var track = 0; track < scene.Movie.Tracks; track++)
            {
                var (count, squares) = SquaresAt(
                    lag,
                    frames.AsSpan(starts[track]..starts[track + 1]),
                    positions.AsSpan(starts[track])
                );
                if (count > 0)
                    sums.Add(scene.PartyOf(track), count, squares);
            }
            if (sums.Units > 0)
                points.Add(new(lag * scene.Interval, sums.Totals[0], sums.Mean(1)));
        }
        return points;
    }

    [MethodImpl(Jit.Hot)]
    private static (int Count, double Squares) SquaresAt(int lag, ReadOnlySpan<int> frames, ReadOnlySpan<Vec> positions)
    {
        var count = 0;
        var squares = 0.0;
        for (int from = 0, to = 0; to < frames.Length; to++)
        {
            while (frames[to] - frames[from] > lag)
                from++;
            if (frames[to] - frames[from] < lag)
                continue;
            count++;
            squares += (positions[to] - positions[from]).LengthSquared;
        }
        return (count, squares);
    }
}
