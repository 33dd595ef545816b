using BenchmarkDotNet.Attributes;

namespace Chemotaxis.Benchmarks;

/// <summary>The parts of one step, for a full tile and for a lone trajectory.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private ParticleData particles = null!;
    private Interactions interactions = null!;
    private Integrator integrator = null!;

    /// <summary>
    /// Preset, cells and trajectories. The gradient is zero, so that a cluster stays as it is however long it runs.
    /// </summary>
    [Params("rigid 37 8", "rigid 127 1", "nonrigid 7 16", "nonrigid 217 8", "nonrigid 217 1")]
    public string Case { get; set; } = "";

    /// <summary>Places the cells.</summary>
    [GlobalSetup]
    public void Place()
    {
        var words = Case.Split(' ');
        var point = Point.Of(
            ("preset", words[0]),
            ("cells", int.Parse(words[1])),
            ("gradient", 0),
            ("s0", words[0] == "rigid" ? 1 : 0.5)
        );
        particles = new(point.Cells, int.Parse(words[2]));
        interactions = Interactions.For(particles, point);
        integrator = BuiltInIntegrator.For(particles, interactions, point);
        var placement = new Placement(new(point, Seed: 1, Recording.Nothing), particles);
        for (var trajectory = 0; trajectory < particles.Trajectories; trajectory++)
            placement.Place(trajectory, trajectory);
        integrator.Refresh(step: 0);
        integrator.Start(firstReplicate: 0);
        integrator.Advance(0, 1000);
    }

    /// <summary>Noise, movement and forces.</summary>
    [Benchmark(Baseline = true)]
    public void Step() => integrator.Advance(1000, 1001);

    /// <summary>Two normal numbers for each cell.</summary>
    [Benchmark]
    public int Noise() => particles.Noise.Draw().Length;

    /// <summary>The pair loops, with the lists up to date.</summary>
    [Benchmark]
    public void Forces() => interactions.FindForcesAndContacts(travel: 0);
}
