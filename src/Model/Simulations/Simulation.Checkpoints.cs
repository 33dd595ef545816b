using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// A checkpoint lists trajectories and then cells, so it does not depend on the vector width that wrote it.
/// Where the cells have ranks of their own, those come last.
/// </summary>
internal sealed partial class Simulation
{
    public int CheckpointBytes => checked(Count * BytesEach + particles.Ranks.Length * sizeof(int));

    private int BytesEach =>
        Unsafe.SizeOf<SavedTrajectory>()
        + particles.Cells * Unsafe.SizeOf<SavedCell>()
        + recorders.SumsOf(0).Length * sizeof(double)
        + particles.Cells * ExtraWords * sizeof(ulong);

    /// <summary>
    /// What typed equations add to each cell: its variables, and two words for each generator of their noise.
    /// </summary>
    private int ExtraWords => particles.Layout.Saved + 2 * particles.Layout.Streams;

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
            SaveExtras(trajectory, ExtrasOf(state, trajectory));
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
        MemoryMarshal.AsBytes(particles.Ranks).CopyTo(state.AsSpan(Count * BytesEach));
        return new(new(First, First + Count), Step, grid.Time(Step), state);
    }

    public void Resume(Checkpoint checkpoint)
    {
        var state = checkpoint.State;
        // A checkpoint without ranks has each cell at the rank of its number, as a trajectory starts.
        if (state.Length != CheckpointBytes && state.Length != Count * BytesEach)
            throw new InvalidDataException("This checkpoint belongs to another simulation.");
        particles.RankByNumber();
        state.AsSpan(Count * BytesEach).CopyTo(MemoryMarshal.AsBytes(particles.Ranks));
        Reset(checkpoint.Tile.First);
        for (var trajectory = 0; trajectory < Count; trajectory++)
        {
            var saved = Locate(state, trajectory, out var cells, out var sums);
            outcomes[trajectory] = (Outcome)saved.Outcome;
            averages[trajectory] = (saved.Velocity, saved.Speed, saved.Drift);
            sums.CopyTo(recorders.SumsOf(trajectory));
            RestoreExtras(trajectory, ExtrasOf(state, trajectory));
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
        integrator.Refresh(Step);
    }

    private Span<ulong> ExtrasOf(byte[] state, int trajectory) =>
        MemoryMarshal.Cast<byte, ulong>(state.AsSpan(trajectory * BytesEach, BytesEach))[
            ^(particles.Cells * ExtraWords)..
        ];

    private void SaveExtras(int trajectory, Span<ulong> words)
    {
        for (int cell = 0, next = 0; next < words.Length; cell++)
        {
            var slot = particles.SlotOf(trajectory, cell);
            for (var column = 0; column < particles.Layout.Saved; column++)
                words[next++] = BitConverter.DoubleToUInt64Bits(particles[slot, Location.Column(column)]);
            foreach (var generator in particles.Generators.AsSpan(1))
            {
                (words[next], words[next + 1]) = generator[slot];
                next += 2;
            }
        }
    }

    private void RestoreExtras(int trajectory, ReadOnlySpan<ulong> words)
    {
        for (int cell = 0, next = 0; next < words.Length; cell++)
        {
            var slot = particles.SlotOf(trajectory, cell);
            for (var column = 0; column < particles.Layout.Saved; column++)
                particles[slot, Location.Column(column)] = BitConverter.UInt64BitsToDouble(words[next++]);
            foreach (var generator in particles.Generators.AsSpan(1))
            {
                generator[slot] = (words[next], words[next + 1]);
                next += 2;
            }
        }
    }

    private ref SavedTrajectory Locate(byte[] state, int trajectory, out Span<SavedCell> cells, out Span<double> sums)
    {
        var bytes = state.AsSpan(trajectory * BytesEach, BytesEach);
        var rest = bytes[Unsafe.SizeOf<SavedTrajectory>()..];
        cells = MemoryMarshal.Cast<byte, SavedCell>(rest)[..particles.Cells];
        sums = MemoryMarshal.Cast<byte, double>(rest[(particles.Cells * Unsafe.SizeOf<SavedCell>())..])[
            ..recorders.SumsOf(0).Length
        ];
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
