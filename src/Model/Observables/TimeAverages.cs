namespace Chemotaxis.Model;

/// <summary>Sums every trajectory's velocity over its samples, and watches for trajectories that have failed.</summary>
internal sealed class TimeAverages(ParticleData particles, bool isMixed)
{
    /// <summary>The square of the size at which a position or polarity counts as diverged.</summary>
    private const double Runaway = 1e24;

    /// <summary>The square of the distance from the first cell at which floats have too few digits.</summary>
    private const double TooFar = MixedArithmetic.Farthest * MixedArithmetic.Farthest;

    private readonly Group[] groups = new Group[particles.Groups];

    /// <summary>The sums of V, |V| and V − u for one trajectory.</summary>
    public (Vec Velocity, double Speed, Vec Drift) this[int trajectory]
    {
        get
        {
            ref var group = ref groups[trajectory / Wide.Count];
            var lane = trajectory % Wide.Count;
            return (group.Velocity[lane], group.Speed[lane], group.Drift[lane]);
        }
        set
        {
            ref var group = ref groups[trajectory / Wide.Count];
            var lane = trajectory % Wide.Count;
            (group.Velocity[lane], group.Speed.Lane(lane), group.Drift[lane]) = value;
        }
    }

    public void Clear() => Array.Clear(groups);

    /// <summary>Whether every cell of every trajectory is sound.</summary>
    [MethodImpl(Jit.Hot)]
    public bool AllSound()
    {
        var sound = Vector<long>.AllBitsSet;
        var blocks = particles.Storage;
        for (var group = 0; group < groups.Length; group++)
        {
            var firstCell = particles.FirstCellOf(group);
            var first = group * particles.BlocksPerGroup;
            for (var block = first; block < first + particles.BlocksPerGroup; block++)
                sound &= Vector.AndNot(Bounded(block, firstCell), Vector.AsVectorInt64(blocks[block].TauVanished));
        }
        return sound == Vector<long>.AllBitsSet;
    }

    public Outcome Diagnose(int trajectory)
    {
        var outcome = Outcome.Ok;
        var firstCell = particles.FirstCellOf(trajectory / Wide.Count);
        for (var cell = 0; cell < particles.Cells; cell++)
        {
            var slot = particles.SlotOf(trajectory, cell);
            if (Vector.AsVectorInt64(particles[slot].TauVanished)[slot.Lane] != 0)
                return Outcome.TauVanished;
            if (Bounded(slot.Block, firstCell)[slot.Lane] == 0)
                outcome = Outcome.Diverged;
        }
        return outcome;
    }

    [MethodImpl(Jit.Hot)]
    public void AddSample()
    {
        var perCell = new Wide(1.0 / particles.Cells);
        for (var k = 0; k < groups.Length; k++)
        {
            Vector2Wide motion = default,
                noise = default;
            if (particles.IsCellParallel)
            {
                (motion, noise) = SumAcrossLanes();
            }
            else
            {
                for (var block = k * particles.BlocksPerGroup; block < (k + 1) * particles.BlocksPerGroup; block++)
                {
                    motion += particles.VelocityOf(block);
                    noise += particles.Storage[block].Noise;
                }
            }
            ref var group = ref groups[k];
            var velocity = motion * perCell;
            group.Velocity += velocity;
            group.Speed += Vector.SquareRoot(velocity.LengthSquared);
            group.Drift += (motion - noise) * perCell;
        }
    }

    [MethodImpl(Jit.Inline)]
    private Vector<long> Bounded(int block, Vector2Wide firstCell)
    {
        ref var cell = ref particles.Storage[block];
        var bounded = Vector.LessThan(cell.Position.LengthSquared + cell.Polarity.LengthSquared, new Wide(Runaway));
        if (isMixed)
            bounded &= Vector.LessThan((cell.Position - firstCell).LengthSquared, new Wide(TooFar));
        if (!particles.Layout.HasOwnVelocity)
            return bounded;
        bounded &= Vector.LessThan(particles.VelocityOf(block).LengthSquared, new Wide(Runaway));
        for (var column = 0; column < particles.Layout.Variables; column++)
            bounded &= Vector.AsVectorInt64(Vector.IsFinite(particles.At(block, Location.Column(column))));
        return bounded;
    }

    /// <summary>Cell by cell, in the order that a lane takes them.</summary>
    [MethodImpl(Jit.Hot)]
    private (Vector2Wide, Vector2Wide) SumAcrossLanes()
    {
        Vec motion = default,
            noise = default;
        foreach (var slot in particles.Slots)
        {
            motion += particles.VelocityOf(slot.Block)[slot.Lane];
            noise += particles[slot].Noise[slot.Lane];
        }
        return (new(motion), new(noise));
    }

    private struct Group
    {
        public Vector2Wide Velocity,
            Drift;
        public Wide Speed;
    }
}
