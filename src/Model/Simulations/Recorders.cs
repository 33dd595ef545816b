namespace Chemotaxis.Model;

/// <summary>The recorders that a simulation asks for, with their sums for each trajectory of a tile.</summary>
internal sealed class Recorders
{
    private readonly List<(Recorder Recorder, int Replicates, Range Sums)> active = [];
    private readonly int sumsEach,
        mostReplicates;
    private readonly double[] sums;
    private readonly RowBuffer rows;

    public Recorders(SimulationSpec spec, int trajectories, RowBuffer rows, Frame frame)
    {
        foreach (var recorder in Tables.Recorders)
        {
            var replicates = recorder.Replicates(spec.Point, spec.Recording);
            if (replicates == 0)
                continue;
            var first = sumsEach;
            sumsEach += recorder.Sums(spec.Point, spec.Recording);
            rows.SetNames(recorder.Table, recorder.Names(frame));
            active.Add((recorder, replicates, first..sumsEach));
            mostReplicates = Math.Max(mostReplicates, replicates);
        }
        sums = new double[sumsEach * trajectories];
        this.rows = rows;
    }

    public bool Cover(int replicate) => replicate < mostReplicates;

    public Span<double> SumsOf(int trajectory) => sums.AsSpan(trajectory * sumsEach, sumsEach);

    public void Clear() => Array.Clear(sums);

    public void Sample(int trajectory, Frame frame)
    {
        foreach (var (recorder, replicates, own) in active)
            if (frame.Replicate < replicates)
                recorder.Sample(frame, SumsOf(trajectory)[own], rows);
    }

    public void Conclude(int trajectory, Frame frame)
    {
        foreach (var (recorder, replicates, own) in active)
            if (frame.Replicate < replicates)
                recorder.Conclude(frame, SumsOf(trajectory)[own], rows);
    }
}
