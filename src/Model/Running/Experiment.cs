namespace Chemotaxis.Model;

/// <summary>Everything that a simulation needs to know but the replicates.</summary>
internal sealed record Experiment(Point Point, long Seed, Recording Recording);
