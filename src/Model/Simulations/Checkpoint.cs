namespace Chemotaxis.Model;

/// <summary>The full state of a tile of trajectories at one step.</summary>
internal sealed record Checkpoint(Replicates Tile, long Step, double Time, byte[] State);
