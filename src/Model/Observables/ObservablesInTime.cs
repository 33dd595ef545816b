namespace Chemotaxis.Model;

/// <summary>The observables in equal windows of time, the burn-in included.</summary>
internal sealed class ObservablesInTime()
    : Recorder(
        new Table(
            "observables_in_time",
            "trajectory, window and observable",
            new("t", "Centre of the window; 20 windows span the duration", Unit.Time),
            Column.Named("The observable's name"),
            Column.Count("samples", "Samples in the window"),
            new("mean", "Its mean over the cells and those samples", Unit.None)
        )
    )
{
    private const int Windows = VelocityInTime.Windows;

    public override int Replicates(Point point, Recording recording) =>
        recording.Observables.Count > 0 ? base.Replicates(point, recording) : 0;

    public override int Sums(Point point, Recording recording) => Windows * (1 + recording.Observables.Count);

    public override double RowsEach(Point point, Recording recording) => Windows * recording.Observables.Count;

    public override IReadOnlyList<string> Names(Frame frame) => frame.ObservableNames;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows) =>
        AddTo(sums, VelocityInTime.WindowOf(frame), frame.Observables);

    public override void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows)
    {
        var width = 1 + frame.Observables.Length;
        for (var window = 0; window < Windows; window++)
        {
            var samples = sums[window * width];
            for (var k = 0; samples > 0 && k < frame.Observables.Length; k++)
                rows.Add(
                    Table,
                    frame.Replicate,
                    VelocityInTime.CentreOf(window, frame.Grid),
                    k,
                    samples,
                    sums[window * width + 1 + k] / samples
                );
        }
    }
}
