namespace Chemotaxis.Model;

/// <summary>
/// Ranks the cells of each trajectory like words on a page: in strips from the lowest up, and each strip from the left.
/// Cells of one rank then have the same part of the cluster in every lane, so lanes have much the same pairs. At 217
/// cells, a list for eight lanes holds 7 pairs for each cell, against 17 without it, and 2.7 for a single lane.
/// </summary>
/// <remarks>
/// Sums go by rank, so this changes their rounding. It must depend on nothing but the trajectory itself, in either
/// layout. Points in double keep the order of their released bits.
/// </remarks>
internal sealed class StripSorter(ParticleData particles)
{
    /// <summary>Beyond this, the lanes have too little in common, and a cluster is as fast by itself.</summary>
    public const int MostCells = 1000;

    /// <summary>In the paper's droplets, the shared pairs grow by less than a tenth in so many steps.</summary>
    private const int Period = 1000;

    /// <summary>Smaller clusters are as quick with all their pairs.</summary>
    private const int FewestCells = 13;

    private readonly int[] stripEnds = StripEnds(particles.Cells);
    private readonly CellMover mover = new(particles);
    private readonly Vec[] positions = new Vec[particles.Cells];
    private readonly long[] keys = new long[particles.Cells];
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
            SortKeys(trajectory);
            var first = trajectory * particles.Cells;
            for (var rank = 0; rank < keys.Length; rank++)
            {
                var cell = CellOf(keys[rank]);
                from[first + rank] = particles.SlotOf(trajectory, cell);
                to[first + rank] = particles.SlotAt(trajectory, rank);
                particles.Ranks[first + cell] = rank;
            }
        }
        mover.Move(from, to);
    }

    /// <summary>
    /// Strips through a round cluster, each about one cell high. Their lengths follow the parabola that is closest to
    /// a circle's chords.
    /// </summary>
    private static int[] StripEnds(int cells)
    {
        var strips = (int)Math.Round(2 * Math.Sqrt(cells / Math.PI));
        var ends = new int[strips];
        for (var strip = 0; strip < strips; strip++)
        {
            var height = 2.0 * (strip + 1) / strips - 1;
            var shareBelow = 0.5 + height * (0.66 - 0.16 * height * height);
            ends[strip] = (int)Math.Round(cells * shareBelow);
        }
        return ends;
    }

    [MethodImpl(Jit.Hot)]
    private void SortKeys(int trajectory)
    {
        for (var cell = 0; cell < positions.Length; cell++)
        {
            var slot = particles.SlotOf(trajectory, cell);
            positions[cell] = particles[slot].Position[slot.Lane];
            keys[cell] = KeyOf(positions[cell].Y - positions[0].Y, cell);
        }
        keys.AsSpan().Sort();
        var start = 0;
        foreach (var end in stripEnds)
        {
            var strip = keys.AsSpan(start..end);
            foreach (ref var key in strip)
                key = KeyOf(positions[CellOf(key)].X - positions[0].X, CellOf(key));
            strip.Sort();
            start = end;
        }
    }

    /// <summary>The coordinate in thousandths, and then the cell. So no two keys are equal, and NaN does no harm.</summary>
    [MethodImpl(Jit.Inline)]
    private static long KeyOf(double coordinate, int cell) => (long)(int)(1000 * coordinate) << 32 | (uint)cell;

    [MethodImpl(Jit.Inline)]
    private static int CellOf(long key) => (int)key;
}
