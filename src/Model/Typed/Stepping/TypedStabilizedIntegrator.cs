namespace Chemotaxis.Model;

/// <summary>
/// Long steps for typed equations with the built-in springs: half a step for polarities and variables, a
/// Runge-Kutta-Chebyshev step for the positions, and another half step. Fast variables divide their halves further.
/// </summary>
internal sealed class TypedStabilizedIntegrator : TypedIntegrator
{
    /// <summary>
    /// The most that a substep times the fastest rate may be. Heun's method is stable up to 2, and has exact steady
    /// states. A variance that noise sustains is low by a quarter of the square, so noisy variables need the smaller
    /// figure.
    /// </summary>
    private const double MostWhenSmooth = 0.5,
        MostWhenNoisy = 0.12;

    /// <summary>
    /// Across a jump the error is of first order in the substep, which is then this share of tau at most.
    /// </summary>
    private const double LongestWhenSwitching = 0.001;

    private const int MostSubsteps = 100_000;

    private readonly PositionStepper positions;
    private readonly SpringsAndPush forces;
    private readonly bool measuresVelocity;
    private readonly int substeps;

    public TypedStabilizedIntegrator(KernelRunner runner, SimulationSpec spec, int? substeps = null)
        : base(runner, spec)
    {
        Scheme = runner.Compiled.Scheme as SplitScheme ?? throw new ArgumentException("It has another scheme.");
        forces = new(Scheme, Particles, runner, Grid.Dt);
        positions = new(Particles, forces, spec.Point);
        measuresVelocity = runner.Compiled.ReadsStepVelocity;
        this.substeps = substeps ?? SubstepsOf(spec.Point);
        runner.SetStep(Grid.Dt / 2 / this.substeps);
    }

    protected override SplitScheme Scheme { get; }

    /// <summary>
    /// The substeps of each half step. They follow from the point alone, and not from seed or replicate.
    /// </summary>
    public static int SubstepsOf(Point point)
    {
        var typed = TypedModel.Of(point);
        var most = typed.Checked.Kicks > 0 || typed.Replaces("persistence") ? MostWhenNoisy : MostWhenSmooth;
        var fastest = new Pilot(point.InDouble, substeps: 1).FastestRate();
        var needed = Math.Ceiling(point[Parameters.Dt] / 2 * fastest / most);
        if (typed.Switches)
            needed = Math.Max(
                needed,
                Math.Ceiling(point[Parameters.Dt] / 2 / (LongestWhenSwitching * point[Parameters.Tau]))
            );
        return needed > 1 ? (int)Math.Min(needed, MostSubsteps) : 1;
    }

    public override void Refresh(long step)
    {
        Particles.FillSpareLanes();
        Runner.Time = Grid.Time(step);
        forces.FindForcesAndContacts(double.PositiveInfinity);
        Runner.Run(Scheme.Geometry);
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(long from, long to)
    {
        for (var step = from; step < to; step++)
        {
            var start = Grid.Time(step);
            React(start);
            Runner.Time = start + Grid.Dt / 2;
            MoveCells(isFirst: step == 0);
            React(start + Grid.Dt / 2);
        }
        Runner.Time = Grid.Time(to);
    }

    /// <summary>
    /// Both stages see the middle of their substep, so a signal that switches between two substeps does so on time.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void React(double from)
    {
        for (var k = 0; k < substeps; k++)
        {
            Runner.Time = from + (k + 0.5) * Grid.Dt / 2 / substeps;
            Runner.Draw(Particles.Generators.Length);
            Runner.Run(Scheme.Predict);
            Runner.Run(Scheme.Correct);
        }
    }

    private void MoveCells(bool isFirst)
    {
        if (!Scheme.PushIsConstant)
            forces.FindForcesAndContacts(travel: 0);
        if (measuresVelocity)
            Runner.Run(Scheme.NotePositions);
        positions.Step(isFirst);
        if (measuresVelocity)
            Runner.Run(Scheme.MeasureVelocity);
        Runner.Run(Scheme.Geometry);
    }

    private sealed class SpringsAndPush(SplitScheme scheme, ParticleData particles, KernelRunner runner, double dt)
        : Interactions
    {
        /// <summary>A step is first order in the push, so its relative error is half of this.</summary>
        private const double MostChangeOfPush = 0.005;

        private readonly AlignedArray<Vector2Wide> pushBefore = new(
            scheme.PushAt is null ? 0 : particles.Storage.Length
        );

        public override void FindForcesAndContacts(double travel)
        {
            runner.Moved(travel);
            runner.Run(scheme.ForcesAndContacts);
        }

        public override void FindForces(double travel)
        {
            runner.Moved(travel);
            runner.Run(scheme.Forces);
        }

        public override void BeginLongStep()
        {
            for (var block = 0; block < pushBefore.Length; block++)
                pushBefore[block] = Push(block);
        }

        /// <summary>A wall or a trap may be met anywhere, so no rule of thumb could choose the step for it.</summary>
        public override Vector<long> WasStepTooLong(int block, Vector2Wide moved)
        {
            if (pushBefore.Length == 0)
                return Vector<long>.Zero;
            var change = (Push(block) - pushBefore[block]) * new Wide(dt / MostChangeOfPush);
            return Vector.GreaterThan(change.LengthSquared, moved.LengthSquared);
        }

        private Vector2Wide Push(int block) =>
            scheme.PushAt is { } at ? new(particles.At(block, at), particles.At(block, at.Next)) : default;
    }
}
