namespace Chemotaxis.Work;

/// <summary>Consecutive replicates of one point.</summary>
internal readonly record struct Batch(string PointId, Replicates Replicates);
