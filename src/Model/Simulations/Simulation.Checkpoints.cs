using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// A checkpoint lists trajectories and then cells, so it does not depend on the vector width that wrote it.
/// </summary>
internal sealed partial class Simulation
{
    public int CheckpointBytes => checked(Count * BytesEach);

    private int BytesEach =>
        Unsafe.SizeOf<SavedTrajectory>()
        + particles.Cells * Unsafe.SizeOf<SavedCell>()
        + recorders.SumsOf(0).Length * sizeof(double);

    public Checkpoint Save()
    {
        var state = new byte[CheckpointBytes];
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            var (velocity, speed, drift) = averages[trajectory];
            Locate(state, trajectory, out var cells, out var sums) = new(
                (long)outcomes[trajectory],
                velocity,
                speed,
                drift
            );
            recorders.SumsOf(trajectory).CopyTo(sums);
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var slot = particles.SlotOf(trajectory, cell);
                ref var block = ref particles[slot];
                var (low, high) = particles.Noise[slot];
                cells[cell] = new(
                    block.Position[slot.Lane],
                    block.Polarity[slot.Lane],
                    block.Noise[slot.Lane],
                    block.TauVanished[slot.Lane],
                    low,
                    high
                );
            }
        }
        return new(new(First, First + Count), Step, grid.Time(Step), state);
    }

    public void Resume(Checkpoint checkpoint)
    {
        var state = checkpoint.State;
        if (state.Length != CheckpointBytes)
            throw new InvalidDataException("This checkpoint belongs to another simulation.");
        Reset(checkpoint.Tile.First);
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            var saved = Locate(state, trajectory, out var cells, out var sums);
            outcomes[trajectory] = (Outcome)saved.Outcome;
            averages[trajectory] = (saved.Velocity, saved.Speed, saved.Drift);
            sums.CopyTo(recorders.SumsOf(trajectory));
            for (var cell = 0; cell < cells.Length; cell++)
            {
                var slot = particles.SlotOf(trajectory, cell);
                ref var block = ref particles[slot];
                var (position, polarity, noise, tauVanished, low, high) = cells[cell];
                block.Position[slot.Lane] = position;
                block.Polarity[slot.Lane] = polarity;
                block.Noise[slot.Lane] = noise;
                block.TauVanished.Lane(slot.Lane) = tauVanished;
                particles.Noise[slot] = (low, high);
            }
        }
        Step = checkpoint.Step;
        alive = outcomes.Count(outcome => outcome == Outcome.Ok);
        integrator.Refresh();
    }

    private ref SavedTrajectory Locate(byte[] state, int trajectory, out Span<SavedCell> cells, out Span<double> sums)
    {
        var bytes = state.AsSpan(trajectory * BytesEach, BytesEach);
        var rest = bytes[Unsafe.SizeOf<SavedTrajectory>()..];
        cells = MemoryMarshal.Cast<byte, SavedCell>(rest)[..particles.Cells];
        sums = MemoryMarshal.Cast<byte, double>(rest[(particles.Cells * Unsafe.SizeOf<SavedCell>())..]);
        return ref MemoryMarshal.AsRef<SavedTrajectory>(bytes);
    }

    private readonly record struct SavedTrajectory(long Outcome, Vec Velocity, double Speed, Vec Drift);

    private readonly record struct SavedCell(
        Vec Position,
        Vec Polarity,
        Vec Noise,
        double TauVanished,
        ulong StreamLow,
        ulong StreamHigh
    );
}
