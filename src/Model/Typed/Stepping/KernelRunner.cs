using System.Runtime.InteropServices;

namespace Chemotaxis.Model;

/// <summary>Runs a model's programs on one tile. It holds the point's constants and the Verlet lists.</summary>
internal sealed unsafe class KernelRunner
{
    private readonly ParticleData particles;
    private readonly Planner planner;
    private readonly Point point;
    private readonly AlignedArray<Wide> constants,
        greatest = new(1);
    private readonly AlignedArray<nint> kicks;
    private readonly IPairRunner[] lists;

    public KernelRunner(CompiledModel compiled, ParticleData particles, Point point)
    {
        this.particles = particles;
        this.point = point;
        Compiled = compiled;
        planner = compiled.Planner;
        constants = new(planner.Constants.Count);
        kicks = new(particles.Generators.Length);
        SetStep(point[Parameters.Dt]);
        var fixedValues = Interpreter.Of(point);
        // Where the built-in kernels move the cells, it is their list that sorts them.
        lists =
        [
            .. planner.Lists.Select(
                (list, k) =>
                {
                    var reach = fixedValues.ValueOf(list.Reach);
                    var maySort = k == 0 && compiled.Scheme is not null;
                    return list.IsMixed
                        ? (IPairRunner)new PairRunner<float>(new(particles), planner, point, reach, maySort)
                        : new PairRunner<double>(new(particles), planner, point, reach, maySort);
                }
            ),
        ];
    }

    public CompiledModel Compiled { get; }
    public ParticleData Particles => particles;

    public double Time
    {
        set => constants[Planner.TimeSlot] = new(value);
    }

    /// <summary>The largest value that the last cell pass met.</summary>
    public double Greatest => WideMath.GreatestLane(greatest[0]);

    /// <summary>Works out the point's constants, for explicit steps of this length.</summary>
    public void SetStep(double step)
    {
        var fixedValues = new Interpreter(
            (node, _) =>
                node.Name switch
                {
                    Scheme.Step => step,
                    Scheme.WholeStep => point[Parameters.Dt],
                    Scheme.DriftTau => Signal.PersistenceAtOrigin(point),
                    Lowering.PerRootStep => 1 / Math.Sqrt(step),
                    var name => point.NumberNamed(name) ?? double.NaN,
                }
        );
        foreach (var (node, slot) in planner.Constants.Where(constant => constant.Value != Planner.TimeSlot))
            constants[slot] = new(fixedValues.ValueOf(node));
    }

    /// <param name="travel">
    /// The farthest that any cell has moved since the last call; infinite if they were placed anew.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public void Moved(double travel)
    {
        var sorts = particles.TimesSorted;
        foreach (var list in lists)
            list.Moved(travel);
        if (!lists[0].MaySort)
            return;
        // This comes before any pass, because sorting leaves the stored values and the other lists behind.
        lists[0].Update();
        if (particles.TimesSorted == sorts)
            return;
        for (var k = 1; k < lists.Length; k++)
            lists[k].Moved(double.PositiveInfinity);
    }

    /// <summary>Draws the next numbers of the first few generators. The first is the polarity's.</summary>
    [MethodImpl(Jit.Hot)]
    public void Draw(int generators)
    {
        for (var k = 0; k < generators; k++)
            kicks[k] = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(particles.Generators[k].Draw()));
    }

    [MethodImpl(Jit.Hot)]
    public void Run(KernelProgram program)
    {
        var arguments = new KernelArguments
        {
            Cells = (nint)particles.Storage.First,
            Columns = (nint)particles.Columns.First,
            Constants = (nint)constants.First,
            Blocks = particles.Storage.Length,
            Kicks = (nint)kicks.First,
            Greatest = (nint)greatest.First,
        };
        foreach (var pass in program.Passes)
        {
            switch (pass)
            {
                case CellPass cells:
                    cells.Kernel ??= CellLoop.Compile(cells, planner);
                    cells.Kernel(&arguments);
                    break;
                case PairPass pairs:
                    lists[pairs.List].Run(pairs, &arguments);
                    break;
                case MeanPass mean:
                    TakeMean(mean);
                    break;
            }
        }
    }

    /// <summary>Both layouts add the cells in order.</summary>
    [MethodImpl(Jit.Hot)]
    private void TakeMean(MeanPass pass)
    {
        for (var first = 0; first < particles.Storage.Length; first += particles.BlocksPerGroup)
        {
            var end = first + particles.BlocksPerGroup;
            var sum = Wide.Zero;
            if (particles.IsCellParallel)
            {
                var total = 0.0;
                foreach (var slot in particles.Slots)
                    total += particles[slot, pass.From];
                sum = new(total);
            }
            else
            {
                for (var block = first; block < end; block++)
                    sum += particles.At(block, pass.From);
            }
            var mean = sum / new Wide(particles.Cells);
            for (var block = first; block < end; block++)
                particles.At(block, pass.To) = mean;
        }
    }
}
