namespace Chemotaxis.Model;

internal sealed class TrackRecorder()
    : Recorder(
        new Table(
            "tracks",
            "sample",
            Column.Time,
            new("x", "Centre of mass, along x", Unit.Length),
            new("y", "The same along y", Unit.Length),
            new("vx", "Cluster velocity along x", Unit.Velocity),
            new("vy", "The same along y", Unit.Velocity),
            new("angle", "Orientation of the cluster, from −π to π; null for a lone cell", Unit.Angle)
        )
    )
{
    public override int Replicates(Point point, Recording recording) => recording.Tracks;

    public override double RowsEach(Point point, Recording recording) => TimeGrid.Of(point).Samples;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        var centre = frame.Centre;
        var velocity = frame.Velocity;
        rows.Add(Table, frame.Replicate, frame.Time, centre.X, centre.Y, velocity.X, velocity.Y, frame.Angle);
    }
}
