using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>
/// The pairs that may be in contact: of blocks in a swarm that runs side by side, of cells in one that runs alone.
/// No contact is ever missing, and the other pairs add exact zeros, so the bits do not depend on when it is rebuilt.
/// </summary>
internal sealed class NeighbourList(Swarm swarm, double range, double skin, bool listsAll)
{
    private readonly PairSearch search = new();
    private readonly List<Pair> pairs = [], ofGroup = [];
    private readonly Vec[] positions = new Vec[swarm.Cells];
    private readonly AlignedArray<Vector2Wide> listedAt = new(swarm.Blocks.Length);

    /// <summary>How far any cell may still move before the list must be checked.</summary>
    private double slack = -1;

    /// <summary>The list for the current positions, given the farthest that any cell has moved since the last call.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Pair> After(double travel)
    {
        if (!((slack -= travel) > 0)) Refresh(travel);
        return CollectionsMarshal.AsSpan(pairs);
    }

    private void Refresh(double travel)
    {
        if (listsAll)
        {
            if (pairs.Count == 0) ListAll();
            slack = double.MaxValue;
            return;
        }
        // Two cells close their gap by at most twice the greatest displacement. The last percent covers rounding.
        var allowed = 0.495 * skin;
        slack = double.IsFinite(travel) ? allowed - GreatestDisplacement() : -1;
        if (slack > 0) return;
        ListNear();
        slack = allowed;
    }

    /// <summary>A cluster that moves as a whole changes no distance, so its mean displacement is taken off.</summary>
    [MethodImpl(Jit.Hot)]
    private double GreatestDisplacement()
    {
        var greatest = Wide.Zero;
        var blocks = swarm.Blocks;
        for (var first = 0; first < blocks.Length; first += swarm.BlocksPerGroup)
        {
            Vector2Wide drift = default;
            for (var k = first; k < first + swarm.BlocksPerGroup; k++) drift += blocks[k].Position - listedAt[k];
            if (swarm.IsAlone) drift = new(new Vec(Vector.Sum(drift.X), Vector.Sum(drift.Y)) / Wide.Count);
            drift *= new Wide(1.0 / swarm.BlocksPerGroup);
            for (var k = first; k < first + swarm.BlocksPerGroup; k++)
                greatest = WideMath.Greater((blocks[k].Position - listedAt[k] - drift).LengthSquared, greatest);
        }
        return Math.Sqrt(WideMath.GreatestLane(greatest));
    }

    private void ListNear()
    {
        pairs.Clear();
        for (var group = 0; group < swarm.Groups; group++)
        {
            for (var trajectory = group * Wide.Count; trajectory < Math.Min(swarm.Trajectories, (group + 1) * Wide.Count); trajectory++)
            {
                swarm.ReadPositions(trajectory, positions);
                search.Append(positions, range + skin, swarm.IsAlone ? pairs : ofGroup);
            }
            AppendUnion(group * swarm.Cells);
        }
        for (var k = 0; k < listedAt.Length; k++) listedAt[k] = swarm.Blocks[k].Position;
    }

    /// <summary>The lanes of a group share one list, which holds every pair that any of them needs.</summary>
    private void AppendUnion(int firstBlock)
    {
        ofGroup.Sort();
        for (var k = 0; k < ofGroup.Count; k++)
            if (k == 0 || ofGroup[k] != ofGroup[k - 1]) pairs.Add(new(firstBlock + ofGroup[k].A, firstBlock + ofGroup[k].B));
        ofGroup.Clear();
    }

    /// <summary>Groups take turns, so that consecutive pairs do not wait for each other's sums.</summary>
    private void ListAll()
    {
        for (var a = 1; a < swarm.Cells; a++)
            for (var b = 0; b < a; b++)
                for (var group = 0; group < swarm.Groups; group++) pairs.Add(new(group * swarm.Cells + a, group * swarm.Cells + b));
    }
}
