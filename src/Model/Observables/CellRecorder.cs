namespace Chemotaxis.Model;

internal sealed class CellRecorder()
    : Recorder(
        new Table(
            "cells",
            "cell and sample",
            Column.Time,
            Column.Count("cell", "The cell's number, from 0"),
            new("x", "Position along x", Unit.Length),
            new("y", "Position along y", Unit.Length),
            new("px", "Polarity along x", Unit.Velocity),
            new("py", "Polarity along y", Unit.Velocity),
            Column.Count("fragment", "The cell's connected group, numbered from 0 in order of first cell")
        )
    )
{
    public override int Replicates(Point point, Recording recording) => recording.Cells;

    public override double RowsEach(Point point, Recording recording) =>
        (double)TimeGrid.Of(point).Samples * point.Cells;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        var time = frame.Time;
        var fragmentOf = frame.Fragments.FragmentOf;
        for (var cell = 0; cell < fragmentOf.Length; cell++)
        {
            var position = frame.Positions[cell];
            var polarity = frame.Polarities[cell];
            rows.Add(
                Table,
                frame.Replicate,
                time,
                cell,
                position.X,
                position.Y,
                polarity.X,
                polarity.Y,
                fragmentOf[cell]
            );
        }
    }
}
