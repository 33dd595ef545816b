namespace Chemotaxis.Model;

internal sealed class VariableRecorder()
    : Recorder(
        new Table(
            "variables",
            "cell, sample and variable",
            Column.Time,
            Column.Count("cell", "The cell's number, from 0"),
            Column.Named("The variable's name, with .x or .y for a vector"),
            new("value", "Its value", Unit.None)
        )
    )
{
    public override int Replicates(Point point, Recording recording) => CountIn(point) > 0 ? recording.Cells : 0;

    public override double RowsEach(Point point, Recording recording) =>
        (double)TimeGrid.Of(point).Samples * point.Cells * CountIn(point);

    public override IReadOnlyList<string> Names(Frame frame) => frame.VariableNames;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        for (var cell = 0; cell < frame.Positions.Length; cell++)
        {
            for (var k = 0; k < frame.VariableNames.Count; k++)
                rows.Add(Table, frame.Replicate, frame.Time, cell, k, frame.Variable(cell, k));
        }
    }

    private static int CountIn(Point point) => point.Model.Typed?.Checked.Variables.Count ?? 0;
}
