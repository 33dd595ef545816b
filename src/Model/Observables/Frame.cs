namespace Chemotaxis.Model;

/// <summary>One trajectory at one instant, as recorders see it. A simulation reuses one frame for all.</summary>
internal sealed class Frame(Point point, StreamKey key, TimeGrid grid, ParticleData particles, Observer? observer)
{
    private readonly Vec[] positions = new Vec[point.Cells],
        polarities = new Vec[point.Cells],
        velocities = new Vec[point.Cells];
    private readonly double[] observables = new double[observer?.Names.Count ?? 0];
    private int shown;
    private readonly Fragments fragments = new(point.Cells, point[Parameters.Range]);
    private Vec[] arrangement = [];
    private bool fragmentsFound;

    public double Range { get; } = point[Parameters.Range];
    public TimeGrid Grid => grid;
    public StreamKey Key => key;
    public Camera? Camera => point.Camera;
    public int Replicate { get; private set; }
    public long Step { get; private set; }
    public double Time => grid.Time(Step);
    public bool AfterBurnIn => Step >= grid.BurnIn;

    public ReadOnlySpan<Vec> Positions => positions;
    public ReadOnlySpan<Vec> Polarities => polarities;
    public ReadOnlySpan<Vec> Velocities => velocities;
    public ReadOnlySpan<double> Observables => observables;
    public IReadOnlyList<string> ObservableNames { get; } = observer?.Names ?? [];
    public IReadOnlyList<string> VariableNames { get; } = point.Model.Typed?.VariableNames ?? [];
    public Vec Centre => Vec.Mean(positions);
    public Vec Velocity => Vec.Mean(velocities);

    /// <summary>The mean over cells of the part of the polarity that noise alone drives.</summary>
    public Vec Noise { get; private set; }

    public Fragments Fragments
    {
        get
        {
            if (!fragmentsFound)
                fragments.Find(positions);
            fragmentsFound = true;
            return fragments;
        }
    }

    /// <summary>The turn that best takes the starting arrangement to the present one; NaN for a lone cell.</summary>
    public double Angle
    {
        get
        {
            var centre = Centre;
            var fit = default(Vec);
            for (var cell = 0; cell < positions.Length; cell++)
                fit += new Vec(
                    arrangement[cell].Dot(positions[cell] - centre),
                    arrangement[cell].Cross(positions[cell] - centre)
                );
            return positions.Length == 1 ? double.NaN : PortableMath.AngleOf(fit);
        }
    }

    public double Variable(int cell, int index) => particles[particles.SlotOf(shown, cell), Location.Column(index)];

    [MethodImpl(Jit.Hot)]
    public Frame Show(int trajectory, int replicate, long step, Vec[] unturnedStart)
    {
        Vec noise = default;
        for (var cell = 0; cell < positions.Length; cell++)
        {
            var slot = particles.SlotOf(trajectory, cell);
            ref var block = ref particles[slot];
            positions[cell] = block.Position[slot.Lane];
            polarities[cell] = block.Polarity[slot.Lane];
            velocities[cell] = particles.VelocityOf(slot.Block)[slot.Lane];
            noise += block.Noise[slot.Lane];
        }
        observer?.Read(trajectory, observables);
        shown = trajectory;
        Replicate = replicate;
        Step = step;
        Noise = noise / positions.Length;
        arrangement = unturnedStart;
        fragmentsFound = false;
        return this;
    }
}
