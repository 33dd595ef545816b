namespace Chemotaxis.Model;

/// <summary>Simulates trajectories on the calling thread, with the same bits as the <c>chemotaxis</c> tool.</summary>
public static class Simulator
{
    /// <summary>Simulates the first replicates of a point, as they are enumerated.</summary>
    public static IEnumerable<Trajectory> Run(Point point, int replicates, long seed = 1) =>
        Run(point, replicates, seed, Interactions.For);

    /// <summary>
    /// The same with a force law of your own in place of the preset's. Time steps are still checked and chosen for the
    /// point's forces, so give it springs at least as stiff as your law.
    /// </summary>
    public static IEnumerable<Trajectory> Run<TLaw>(Point point, TLaw law, int replicates, long seed = 1)
        where TLaw : struct, IForceLaw
    {
        if (point is not { Model.Typed: null })
            throw new ArgumentException(
                "It must be a point without equations. Those have the term force.",
                nameof(point)
            );
        if (point.IsMixed)
            throw new ArgumentException("A law of your own is in double. Leave arithmetic out.", nameof(point));
        return Run(point, replicates, seed, (particles, _) =>
            Interactions.For<double, UsersLaw<TLaw>>(particles, point, new(law))
        );
    }

    private static IEnumerable<Trajectory> Run(Point point, int replicates, long seed, Interactions.Factory forces)
    {
        var rows = new RowBuffer();
        var tiling = Tiling.Of(point);
        Simulation? simulation = null;
        for (var first = 0; first < replicates; first += simulation.Count)
        {
            var count = tiling.Next(replicates - first);
            if (simulation?.Count != count)
                simulation = new(new(point, seed, Recording.Nothing), count, rows, forces);
            simulation.Begin(first);
            simulation.Advance();
            var finished = rows.Take()[0];
            for (var row = 0; row < count; row++)
                yield return Trajectory.From(finished[row]);
        }
    }
}
