namespace Chemotaxis.Model;

internal sealed class TrackRecorder() : Recorder(new Table("tracks", "sample",
    Column.Time,
    new("x", "Centre of mass, along the gradient", Unit.Length),
    new("y", "The same across it", Unit.Length),
    new("vx", "Cluster velocity, the mean polarity, along the gradient", Unit.Velocity),
    new("vy", "The same across it", Unit.Velocity),
    new("angle", "Orientation of the cluster, from −π to π; null for a lone cell", Unit.Angle)))
{
    public override int Replicates(Point point, Recording recording) => recording.Tracks;

    public override double RowsEach(Point point) => TimeGrid.Of(point).Samples;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        var (centre, velocity) = (frame.Centre, frame.Velocity);
        rows.Add(Table, frame.Replicate, frame.Time, centre.X, centre.Y, velocity.X, velocity.Y, frame.Angle);
    }
}
