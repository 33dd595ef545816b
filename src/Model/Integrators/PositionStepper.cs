namespace Chemotaxis.Model;

/// <summary>
/// Takes the positions through one long step, with the polarities held. Chebyshev stages follow springs that stretch,
/// but not a bond that snaps shut or lets go. So where that can happen the contacts are watched, and a trajectory
/// in which one changes takes that step again in plain short ones.
/// </summary>
internal sealed class PositionStepper(ParticleData particles, Interactions interactions, Point point)
{
    /// <summary>
    /// A contact that comes or goes changes q by a unit vector. Turning changes it by far less in one step.
    /// </summary>
    private const double SquaredChangeOfContact = 0.5;

    private readonly Stage[] stages = Chebyshev.Stages(
        StabilizedPlan.Stages(point),
        StabilizedPlan.Damping(point),
        point[Parameters.Dt]
    );
    private readonly long shortSteps = StabilizedPlan.ShortSteps(point);
    private readonly double dt = point[Parameters.Dt];
    private readonly bool isWatchful = StabilizedPlan.WatchesContacts(point);
    private readonly AlignedArray<Vector2Wide> lastMoves = new(particles.Blocks.Length);
    private readonly AlignedArray<SavedBlock> saved = new(
        StabilizedPlan.WatchesContacts(point) ? particles.Blocks.Length : 0
    );

    /// <param name="isFirst">Springs may start far from rest, and then relax faster than stages can follow.</param>
    [MethodImpl(Jit.Hot)]
    public void Step(bool isFirst)
    {
        lastMoves.Span.Clear();
        if (!isWatchful)
        {
            for (var k = 0; k < stages.Length - 1; k++)
                interactions.FindForces(Move(stages[k]));
            interactions.FindForcesAndContacts(Move(stages[^1]));
        }
        else if (isFirst)
        {
            TakeShortSteps();
        }
        else
        {
            var travel = TakeWatchedStages();
            if (MarkWholeTrajectories())
                TakeAgain(travel);
        }
    }

    /// <summary>Returns a bound on how far any cell went, as do the other moves.</summary>
    [MethodImpl(Jit.Hot)]
    private double TakeWatchedStages()
    {
        var cells = particles.Blocks;
        for (var k = 0; k < cells.Length; k++)
        {
            saved[k].Position = cells[k].Position;
            saved[k].Contact = cells[k].Contact;
            saved[k].Changed = Vector<long>.Zero;
        }
        interactions.BeginLongStep();
        var travel = 0.0;
        foreach (var stage in stages)
        {
            var moved = Move(stage);
            interactions.FindForcesAndContacts(moved);
            travel += moved;
            for (var k = 0; k < cells.Length; k++)
            {
                var change = cells[k].Contact - saved[k].Contact;
                saved[k].Changed |= Vector.GreaterThan(change.LengthSquared, new Wide(SquaredChangeOfContact));
            }
        }
        for (var k = 0; k < cells.Length; k++)
            saved[k].Changed |= interactions.WasStepTooLong(k, cells[k].Position - saved[k].Position);
        return travel;
    }

    /// <summary>Spreads each cell's mark to all cells of its trajectory, and tells whether there is any.</summary>
    [MethodImpl(Jit.Hot)]
    private bool MarkWholeTrajectories()
    {
        var any = false;
        for (var first = 0; first < saved.Length; first += particles.BlocksPerGroup)
        {
            var group = new Range(first, first + particles.BlocksPerGroup);
            var changed = Vector<long>.Zero;
            foreach (ref var block in saved.Span[group])
                changed |= block.Changed;
            if (changed == Vector<long>.Zero)
                continue;
            foreach (ref var block in saved.Span[group])
                block.Changed = particles.IsCellParallel ? Vector<long>.AllBitsSet : changed;
            any = true;
        }
        return any;
    }

    /// <summary>
    /// All lanes go along, but only the marked ones keep the result: no trajectory may depend on its partners.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void TakeAgain(double travel)
    {
        var cells = particles.Blocks;
        for (var k = 0; k < cells.Length; k++)
            (cells[k].Position, saved[k].Position) = (saved[k].Position, cells[k].Position);
        interactions.FindForces(travel);
        lastMoves.Span.Clear();
        travel += TakeShortSteps();
        for (var k = 0; k < cells.Length; k++)
        {
            cells[k].Position = new(
                Vector.ConditionalSelect(saved[k].Changed, cells[k].Position.X, saved[k].Position.X),
                Vector.ConditionalSelect(saved[k].Changed, cells[k].Position.Y, saved[k].Position.Y)
            );
        }
        interactions.FindForcesAndContacts(travel);
    }

    [MethodImpl(Jit.Hot)]
    private double TakeShortSteps()
    {
        var step = new Stage(Momentum: 0, dt / shortSteps);
        var travel = 0.0;
        for (var left = shortSteps; left > 0; left--)
        {
            var moved = Move(step);
            if (left > 1)
                interactions.FindForces(moved);
            else
                interactions.FindForcesAndContacts(moved);
            travel += moved;
        }
        return travel;
    }

    [MethodImpl(Jit.Hot)]
    private double Move(Stage stage)
    {
        var momentum = new Wide(stage.Momentum);
        var time = new Wide(stage.Time);
        var farthest = Wide.Zero;
        ref var lastMove = ref lastMoves[0];
        foreach (ref var cell in particles.Blocks)
        {
            var move = (lastMove * momentum).Plus(cell.Polarity + cell.Force, time);
            cell.Position += move;
            lastMove = move;
            lastMove = ref Unsafe.Add(ref lastMove, 1);
            farthest = WideMath.Greater(move.LengthSquared, farthest);
        }
        return Math.Sqrt(WideMath.GreatestLane(farthest));
    }

    /// <summary>A block as it was before the stages, and the lanes whose contacts have changed since.</summary>
    private struct SavedBlock
    {
        public Vector2Wide Position,
            Contact;
        public Vector<long> Changed;
    }
}
