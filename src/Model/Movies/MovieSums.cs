namespace Chemotaxis.Model;

/// <summary>
/// All that a fit takes from a movie: sums over the steps of lone cells, of pairs and of larger groups.
/// Those of several movies add up, so each node can reduce its own.
/// </summary>
internal sealed class MovieSums
{
    /// <summary>Groups of one cell, of two, and of more.</summary>
    public const int Kinds = 3;

    /// <summary>In frames. Short lags show the error of positions, and long ones the persistence.</summary>
    public static readonly int[] Lags = [1, 2, 4, 10, 25];

    public static readonly Column[] Columns =
    [
        Column.Count("cells", "Cells in such groups, summed over the frames"),
        new("cos", "For pairs, cos 2θ summed over the steps", Unit.None),
        new("along", "For pairs, the steps summed along (cos 2θ, sin 2θ)", Unit.Length),
        .. Lags.SelectMany(lag =>
            new[]
            {
                Column.Count($"n_{lag}", $"Displacements of a group's centre over {lag} frames"),
                new($"dx_{lag}", "Their sum along x", Unit.Length),
                new($"dy_{lag}", "Their sum along y", Unit.Length),
                new($"squares_{lag}", "The sum of their squares", Unit.None),
            }
        ),
    ];

    private const int CellsAt = 0,
        CosAt = 1,
        AlongAt = 2,
        FirstLagAt = 3,
        PerLag = 4;

    private readonly double[] sums = new double[Kinds * Columns.Length];

    public Span<double> this[int kind] => sums.AsSpan(kind * Columns.Length, Columns.Length);

    public static int KindOf(int cells) => Math.Min(cells, Kinds) - 1;

    /// <param name="counts">Whether a track's groups are to be counted; all if null.</param>
    [MethodImpl(Jit.Hot)]
    public static MovieSums Of(Movie movie, Groups groups, Predicate<int>? counts = null)
    {
        var all = new MovieSums();
        for (var group = 0; group < groups.Count; group++)
        {
            var size = groups[group].Length;
            if (counts?.Invoke(movie.TrackOf[groups[group][0]]) == false)
                continue;
            var sums = all[KindOf(size)];
            sums[CellsAt] += size;
            for (var lag = 0; lag < Lags.Length && groups.Displacement(group, Lags[lag]) is { } moved; lag++)
            {
                var ofLag = sums.Slice(FirstLagAt + lag * PerLag, PerLag);
                ofLag[0]++;
                ofLag[1] += moved.X;
                ofLag[2] += moved.Y;
                ofLag[3] += moved.LengthSquared;
                if (size != 2 || lag > 0)
                    continue;
                var doubled = groups.DoubledAngle(group);
                sums[CosAt] += doubled.X;
                sums[AlongAt] += doubled.Dot(moved);
            }
        }
        return all;
    }

    public void Add(int kind, ReadOnlySpan<double> more)
    {
        for (var k = 0; k < more.Length; k++)
            this[kind][k] += more[k];
    }

    public double Cells(int kind) => this[kind][CellsAt];

    /// <param name="lag">An index into <see cref="Lags"/>.</param>
    public double Count(int kind, int lag) => this[kind][FirstLagAt + lag * PerLag];

    public Vec Mean(int kind, int lag) =>
        new Vec(this[kind][FirstLagAt + lag * PerLag + 1], this[kind][FirstLagAt + lag * PerLag + 2])
        / Count(kind, lag);

    /// <summary>The mean squared displacement about its mean.</summary>
    public double Spread(int kind, int lag) =>
        this[kind][FirstLagAt + lag * PerLag + 3] / Count(kind, lag) - Mean(kind, lag).LengthSquared;

    /// <summary>As a distance for each frame.</summary>
    public PairFit Pairs() => PairFit.Of([Count(1, 0), this[1][CosAt], this[1][FirstLagAt + 1], this[1][AlongAt]]);
}

/// <summary>The least-squares fit of (a + b cos 2θ, b sin 2θ) to the velocities of pairs.</summary>
internal readonly record struct PairFit(double Drift, double Anisotropy)
{
    /// <param name="sums">Over all steps: 1, cos 2θ, the velocity along x, and that along (cos 2θ, sin 2θ).</param>
    public static PairFit Of(ReadOnlySpan<double> sums)
    {
        var cos = sums[1] / sums[0];
        var velocity = sums[2] / sums[0];
        // If all pairs lie along one axis, the drift and the anisotropy cannot be told apart.
        var anisotropy = 1 - cos * cos > 1e-9 ? (sums[3] / sums[0] - cos * velocity) / (1 - cos * cos) : double.NaN;
        return new(velocity - anisotropy * cos, anisotropy);
    }
}
