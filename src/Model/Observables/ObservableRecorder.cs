using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>Each observable's mean over the samples from the burn-in on, and its last value.</summary>
internal sealed class ObservableRecorder()
    : Recorder(
        new Table(
            "observables",
            "trajectory and observable",
            Column.Named("The observable's name"),
            new("mean", "Its mean over the cells, and over the samples after the burn-in", Unit.None),
            new("last", "Its mean over the cells at the last sample", Unit.None)
        )
    )
{
    public override int Replicates(Point point, Recording recording) =>
        recording.Observables.Count > 0 ? Recording.All : 0;

    public override int Sums(Point point, Recording recording) => 2 * recording.Observables.Count;

    public override double RowsEach(Point point, Recording recording) => recording.Observables.Count;

    public override IReadOnlyList<string> Names(Frame frame) => frame.ObservableNames;

    public override void Sample(Frame frame, Span<double> sums, RowBuffer rows)
    {
        var totals = MemoryMarshal.Cast<double, Totals>(sums);
        for (var k = 0; k < frame.Observables.Length; k++)
        {
            totals[k].Last = frame.Observables[k];
            if (frame.AfterBurnIn)
                totals[k].Sum += frame.Observables[k];
        }
    }

    public override void Conclude(Frame frame, ReadOnlySpan<double> sums, RowBuffer rows)
    {
        var totals = MemoryMarshal.Cast<double, Totals>(sums);
        for (var k = 0; k < frame.Observables.Length; k++)
            rows.Add(Table, frame.Replicate, k, totals[k].Sum / frame.Grid.AveragedSamples, totals[k].Last);
    }

    private struct Totals
    {
        public double Sum,
            Last;
    }
}
