namespace Chemotaxis.Model;

/// <summary>
/// What one trajectory came to: its row of the <c>trajectories</c> table. After a failure, the vectors and the speed are NaN.
/// </summary>
/// <param name="Replicate">Its number, from 0.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Velocity">The time average of the cluster velocity.</param>
/// <param name="Speed">The time average of its magnitude.</param>
/// <param name="Drift">The velocity without the part that noise alone drives: the same mean, mostly with less variance.</param>
/// <param name="Displacement">How far the centre of mass moved.</param>
/// <param name="Fragments">The connected groups of cells at the end.</param>
/// <param name="LargestFragment">The cells in the largest of them.</param>
public readonly record struct Trajectory(
    int Replicate, Outcome Outcome, Vec Velocity, double Speed, Vec Drift, Vec Displacement, int Fragments, int LargestFragment)
{
    internal static Trajectory From(ReadOnlySpan<double> row) =>
        new((int)row[0], (Outcome)row[1], new(row[2], row[3]), row[4], new(row[5], row[6]), new(row[7], row[8]), (int)row[9], (int)row[10]);
}

/// <summary>Simulates trajectories on the calling thread, with the same bits as the <c>chemotaxis</c> tool.</summary>
public static class Simulator
{
    /// <summary>Simulates the first replicates of a point, as they are enumerated.</summary>
    public static IEnumerable<Trajectory> Run(Point point, int replicates, long seed = 1) => Run(point, replicates, seed, Interactions.For);

    /// <summary>
    /// The same with a force law of your own in place of the preset's. Time steps are still checked and chosen for the
    /// point's forces, so give it springs at least as stiff as your law.
    /// </summary>
    public static IEnumerable<Trajectory> Run<TLaw>(Point point, TLaw law, int replicates, long seed = 1) where TLaw : struct, IForceLaw =>
        Run(point, replicates, seed, (swarm, _) => Interactions.For(swarm, point, law));

    private static IEnumerable<Trajectory> Run(Point point, int replicates, long seed, Interactions.Factory forces)
    {
        var (rows, tile) = (new RowBuffer(), Tiling.TileSize(point));
        Simulation? simulation = null;
        for (var first = 0; first < replicates; first += tile)
        {
            var count = Math.Min(tile, replicates - first);
            if (simulation?.Count != count) simulation = new(new(point, seed, Recording.Nothing), count, rows, forces);
            simulation.Begin(first);
            simulation.Advance();
            var finished = rows.Take()[0];
            for (var row = 0; row < count; row++) yield return Trajectory.From(finished[row]);
        }
    }
}
