namespace Chemotaxis.Work;

/// <summary>Consecutive replicates of one point.</summary>
internal readonly record struct Batch(string PointId, Replicates Replicates)
{
    public Batch With(Replicates others) => new(PointId, others);
}
