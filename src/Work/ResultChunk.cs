namespace Chemotaxis.Work;

/// <summary>
/// What some trajectories produced from one step on: up to a checkpoint or, without one, to their end.
/// Chunks are the same whoever computes them, so those of different nodes can be joined.
/// </summary>
internal sealed record ResultChunk(Batch Batch, long FromStep, IReadOnlyList<Rows> Rows, Checkpoint? Checkpoint = null)
{
    public long Bytes => 100 + Rows.Sum(rows => rows.Bytes) + (Checkpoint?.State.Length ?? 0);
}
