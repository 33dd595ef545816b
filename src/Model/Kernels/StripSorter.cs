namespace Chemotaxis.Model;

/// <summary>
/// Ranks the cells of each trajectory in a <see cref="StripOrder"/>. The lanes then have much the same pairs, which
/// makes the list that they share less than half as long.
/// </summary>
/// <remarks>
/// Sums go by rank, so this changes their rounding. It must depend on nothing but the trajectory itself, in either
/// layout. Points in double keep the order of their released bits.
/// </remarks>
internal sealed class StripSorter(ParticleData particles)
{
    /// <summary>Beyond this, the lanes have too little in common, and a cluster is about as fast by itself.</summary>
    public const int MostCells = 1000;

    /// <summary>Smaller clusters are as fast with all their pairs.</summary>
    private const int FewestCells = 13;

    /// <summary>In the paper's droplets, the shared pairs grow by less than a tenth in so many steps.</summary>
    private const int Period = 1000;

    private readonly StripOrder strips = new(particles.Cells);
    private readonly CellMover mover = new(particles);
    private readonly Vec[] positions = new Vec[particles.Cells];
    private readonly Slot[] from = new Slot[particles.Trajectories * particles.Cells],
        to = new Slot[particles.Trajectories * particles.Cells];

    public static bool Serves(Point point) =>
        point is { IsMixed: true, Model.Packing.KeepsNeighbours: false, Cells: >= FewestCells and <= MostCells };

    /// <summary>The first step after this one at which the cells are sorted.</summary>
    public static long NextAfter(long step) => step - step % Period + Period;

    [MethodImpl(Jit.Hot)]
    public void Sort()
    {
        for (var trajectory = 0; trajectory < particles.Trajectories; trajectory++)
        {
            for (var cell = 0; cell < positions.Length; cell++)
            {
                var slot = particles.SlotOf(trajectory, cell);
                positions[cell] = particles[slot].Position[slot.Lane];
            }
            var order = strips.Of(positions);
            var first = trajectory * particles.Cells;
            for (var rank = 0; rank < order.Length; rank++)
            {
                from[first + rank] = particles.SlotOf(trajectory, order[rank]);
                to[first + rank] = particles.SlotAt(trajectory, rank);
                particles.Ranks[first + order[rank]] = rank;
            }
        }
        mover.Move(from, to);
    }
}
