namespace Chemotaxis.Model;

/// <summary>The velocity of two cells in contact, by the angle between their axis and the gradient.</summary>
internal sealed class PairAngles()
    : Recorder(
        new Table(
            "pair_angles",
            "trajectory and angle",
            new("angle", "Centre of the bin; 18 bins span 0 to π", Unit.Angle),
            Column.Count("samples", "Samples after the burn-in with the two cells in contact at this angle"),
            new("vx", "Their mean velocity along x", Unit.Velocity),
            new("vy", "The same along y", Unit.Velocity),
            new("distance", "Their mean separation", Unit.Length)
        )
    )
{
    public const int Bins = 18;

    public override int Replicates(Point point, Recording recording) =>
        point.Cells == 2 ? base.Replicates(point, recording) : 0;

    public override int Sums(Point point, Recording recording) => 4 * Bins;

    public override double RowsEach(Point point, Recording recording) => point.Model.Packing.KeepsNeighbours ? 2 : Bins;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        var axis = frame.Positions[1] - frame.Positions[0];
        var velocity = frame.Velocity;
        if (!frame.AfterBurnIn || !(axis.Length < frame.Range))
            return;
        var bin = (int)Math.Floor((PortableMath.AngleOf(axis) / Math.PI + 1) * Bins) % Bins;
        AddTo(sums, bin, velocity.X, velocity.Y, axis.Length);
    }

    public override void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows) =>
        WriteBins(frame, sums, rows, bin => (bin + 0.5) * Math.PI / Bins);
}
