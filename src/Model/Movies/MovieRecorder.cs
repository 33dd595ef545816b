using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// Films the trajectories of a point that has a camera, and reduces each film as a fit reduces the data.
/// </summary>
internal sealed class MovieRecorder()
    : Recorder(
        new Table(
            "movies",
            "trajectory of a fit, and kind of group",
            [Column.Count("kind", "0 for lone cells, 1 for pairs, 2 for larger groups"), .. MovieSums.Columns]
        )
    )
{
    public override int Replicates(Point point, Recording recording) => point.Camera is null ? 0 : Recording.All;

    public override int Sums(Point point, Recording recording) =>
        checked(2 * point.Cells * (int)TimeGrid.Of(point).AveragedSamples);

    public override double RowsEach(Point point, Recording recording) => 1;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        if (!frame.AfterBurnIn)
            return;
        var number = (int)((frame.Step - frame.Grid.BurnIn) / frame.Grid.Stride);
        frame.Positions.CopyTo(MemoryMarshal.Cast<double, Vec>(sums)[(number * frame.Positions.Length)..]);
    }

    public override void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows)
    {
        if (frame.Camera is not { } camera)
            return;
        var movie = Film(frame, camera, MemoryMarshal.Cast<double, Vec>(sums));
        var reduced = MovieSums.Of(movie, new(movie, camera.Contact));
        for (var kind = 0; kind < MovieSums.Kinds; kind++)
        {
            if (reduced.Cells(kind) > 0)
                rows.Add(Table, [frame.Replicate, kind, .. reduced[kind]]);
        }
    }

    /// <param name="truth">The positions of all cells, frame after frame.</param>
    [MethodImpl(Jit.Hot)]
    private static Movie Film(Frame frame, Camera camera, ReadOnlySpan<Vec> truth)
    {
        var cells = frame.Positions.Length;
        var starts = new int[cells + 1];
        for (var cell = 0; cell < cells; cell++)
            starts[cell + 1] =
                starts[cell] + Math.Min(truth.Length / cells, camera.LengthOf((long)frame.Replicate * cells + cell));

        var movie = new Movie(starts, new int[starts[^1]], new Vec[starts[^1]]);
        for (var spot = 0; spot < movie.Spots; spot++)
        {
            var cell = movie.TrackOf[spot];
            movie.Frames[spot] = spot - starts[cell];
            movie.Positions[spot] = truth[movie.Frames[spot] * cells + cell];
            if (camera.PositionError > 0)
                movie.Positions[spot] +=
                    frame.Key.Normals(frame.Replicate, Purpose.PositionError, spot) * camera.PositionError;
        }
        return movie;
    }
}
