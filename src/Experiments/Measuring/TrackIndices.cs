namespace Chemotaxis.Experiments;

/// <summary>One track from end to end. Its path runs straight across any gap.</summary>
internal readonly record struct TrackCourse(double Duration, double Path, Vec Displacement);

/// <summary>The indices that the field reports, as means over tracks.</summary>
internal sealed class TrackIndices
{
    public TrackIndices(Scene scene)
    {
        Courses = [.. Enumerable.Range(0, scene.Movie.Tracks).Select(track => CourseOf(scene, track))];
        var moved = new Jackknife(4);
        var all = new Jackknife(3);
        foreach (var (track, (duration, path, displacement)) in Courses.Index())
        {
            all.Add(scene.PartyOf(track), 1, path / duration, displacement.X / duration);
            if (path > 0)
                moved.Add(
                    scene.PartyOf(track),
                    1,
                    displacement.X / path,
                    displacement.Y / path,
                    displacement.Length / path
                );
        }
        Parties = all.Units;
        Speed = all.Mean(1);
        Velocity = all.Mean(2);
        Fmi = moved.Mean(1);
        FmiAcross = moved.Mean(2);
        Directness = moved.Mean(3);
        RayleighP = Rayleigh([.. Directions]);
    }

    public IReadOnlyList<TrackCourse> Courses { get; }

    /// <summary>How many independent samples the tracks are.</summary>
    public int Parties { get; }

    /// <summary>The forward migration index: displacement up the gradient, over path length.</summary>
    public Estimate? Fmi { get; }

    public Estimate? FmiAcross { get; }
    public Estimate? Directness { get; }
    public Estimate? Speed { get; }
    public Estimate? Velocity { get; }
    public double? RayleighP { get; }

    /// <summary>From start to end, for the tracks that ended elsewhere.</summary>
    public IEnumerable<Vec> Directions =>
        Courses.Select(course => course.Displacement).Where(each => each.Length > 0).Select(each => each / each.Length);

    private static TrackCourse CourseOf(Scene scene, int track)
    {
        var (starts, frames, positions) = scene.Movie;
        var first = starts[track];
        var last = starts[track + 1] - 1;
        var path = 0.0;
        for (var spot = first; spot < last; spot++)
            path += (positions[spot + 1] - positions[spot]).Length;
        return new((frames[last] - frames[first]) * scene.Interval, path, positions[last] - positions[first]);
    }

    /// <summary>By the approximation of J. H. Zar, Biostatistical Analysis.</summary>
    private static double? Rayleigh(Vec[] directions)
    {
        double n = directions.Length;
        if (n == 0)
            return null;
        var resultant = Vec.Mean(directions).Length * n;
        return Math.Exp(Math.Sqrt(1 + 4 * n + 4 * (n * n - resultant * resultant)) - (1 + 2 * n));
    }
}
