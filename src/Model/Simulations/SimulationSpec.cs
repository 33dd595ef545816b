namespace Chemotaxis.Model;

/// <summary>Everything that a simulation needs to know but the replicates.</summary>
internal sealed record SimulationSpec(Point Point, long Seed, Recording Recording)
{
    public Point Point { get; } = Point.Bare;
}
