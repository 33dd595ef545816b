namespace Chemotaxis.Model;

/// <summary>The velocity of connected groups of cells, by their size.</summary>
internal sealed class FragmentSizes()
    : Recorder(
        new Table(
            "fragment_sizes",
            "trajectory and size",
            Column.Count("size", "Cells in the fragment"),
            Column.Count("samples", "Fragments of this size, summed over the samples after the burn-in"),
            new("vx", "Their mean velocity along x", Unit.Velocity),
            new("vy", "The same along y", Unit.Velocity),
            new("alignment", "Their mean of V_x/|V|", Unit.None)
        )
    )
{
    public override int Sums(Point point, Recording recording) => 4 * point.Cells;

    public override double RowsEach(Point point, Recording recording) =>
        point.Model.Packing.KeepsNeighbours ? 1 : Math.Min(point.Cells, 20);

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        if (!frame.AfterBurnIn)
            return;
        var fragments = frame.Fragments;
        var totals = fragments.Count <= 256 ? stackalloc Vec[fragments.Count] : new Vec[fragments.Count];
        for (var cell = 0; cell < frame.Velocities.Length; cell++)
            totals[fragments.FragmentOf[cell]] += frame.Velocities[cell];
        for (var fragment = 0; fragment < totals.Length; fragment++)
        {
            var size = fragments.Sizes[fragment];
            var velocity = totals[fragment] / size;
            AddTo(sums, size - 1, velocity.X, velocity.Y, velocity.Length > 0 ? velocity.X / velocity.Length : 0);
        }
    }

    public override void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows) =>
        WriteBins(frame, sums, rows, bin => bin + 1);
}
