namespace Chemotaxis.Model;

/// <summary>The cluster velocity in equal windows of time, the burn-in included.</summary>
internal sealed class VelocityInTime()
    : Recorder(
        new Table(
            "velocity_in_time",
            "trajectory and window",
            new("t", "Centre of the window; 20 windows span the duration", Unit.Time),
            Column.Count("samples", "Samples in the window"),
            new("vx", "Mean velocity along x", Unit.Velocity),
            new("vy", "The same along y", Unit.Velocity),
            new("vx_drift", "vx without the part that noise alone drives", Unit.Velocity),
            new("vy_drift", "The same for vy", Unit.Velocity)
        )
    )
{
    public const int Windows = 20;

    public override int Sums(Point point, Recording recording) => 5 * Windows;

    public override double RowsEach(Point point, Recording recording) => Math.Min(Windows, TimeGrid.Of(point).Samples);

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        var velocity = frame.Velocity;
        var drift = velocity - frame.Noise;
        AddTo(sums, WindowOf(frame), velocity.X, velocity.Y, drift.X, drift.Y);
    }

    public override void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows) =>
        WriteBins(frame, sums, rows, window => CentreOf(window, frame.Grid));

    public static int WindowOf(Frame frame) => (int)Math.Min(Windows - 1, frame.Step * Windows / frame.Grid.Steps);

    public static double CentreOf(int window, TimeGrid grid) => (window + 0.5) * grid.Time(grid.Steps) / Windows;
}
