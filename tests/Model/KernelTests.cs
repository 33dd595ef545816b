using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Tests;

public class KernelTests
{
    private const string Fluid = "preset=nonrigid duration=1.5 burn_in=0.25";

    private static readonly string[] Euler =
    [
        "cells=1 duration=0.2",
        "cells=2 duration=0.2",
        "cells=12 duration=0.1 burn_in=0.03 sample_every=0.01",
        "cells=19 duration=0.3 adhesion=15 dt=5e-4",
        "cells=9 duration=0.1 regulates=persistence beta0=3 tau=0.7 sigma=2 s0=1.5",
        "shape=hook angle=1 duration=0.1 p0=8 range=1.8 repulsion=200",
        "cells=8 duration=0.1 field=exponential gradient=0.3 p0=2 saturation=3",
        "cells=8 duration=0.1 field=gaussian source_x=2 source_y=1 source_width=3 p0=2 regulates=persistence",
        $"{Fluid} cells=3",
        $"{Fluid} cells=14",
        $"{Fluid} cells=40 sigma=2",
    ];

    private static readonly string[] InDouble =
    [
        .. Euler,
        "cells=19 integrator=stabilized",
        "cells=10 integrator=stabilized regulates=persistence",
        "cells=9 integrator=stabilized adhesion=20 duration=1",
        "cells=12 integrator=stabilized spacing=1.25 duration=1",
        $"{Fluid} cells=9 integrator=stabilized",
        "cells=9 regulates=persistence gradient=0.6 beta=1 sigma=3 duration=1",
    ];

    private static readonly string[] InMixed = [.. InDouble.Select(settings => $"{settings} arithmetic=mixed")];

    /// <summary>Long enough for their cells to be ranked twice. In the last, some trajectories fail.</summary>
    private static readonly string[] Ranked =
    [
        "preset=nonrigid arithmetic=mixed cells=21 duration=11 sample_every=0.35",
        "preset=nonrigid arithmetic=mixed cells=14 duration=11 sample_every=0.5 integrator=stabilized dt=0.005",
        "preset=nonrigid arithmetic=mixed cells=15 duration=11 sample_every=0.5 regulates=persistence gradient=0.2",
    ];

    public static TheoryData<string> EulerPoints => [.. Euler];

    public static TheoryData<string> AllPoints => [.. InDouble, .. InMixed, .. Ranked];

    [Theory, MemberData(nameof(EulerPoints))]
    public void The_kernels_compute_the_equations(string settings)
    {
        var point = Make.Point(settings);
        var computed = Simulator.Run(point, 3, seed: 7).Last();
        var (velocity, speed, drift, displacement) = new Oracle(point, 7, 2).Run();
        Assert.All(
            [
                velocity - computed.Velocity,
                drift - computed.Drift,
                displacement - computed.Displacement,
                new(speed - computed.Speed, 0),
            ],
            error => Assert.InRange(error.Length, 0, 1e-8)
        );
    }

    [Theory, MemberData(nameof(AllPoints))]
    public void A_trajectory_has_the_same_bits_alone_and_beside_any_others(string settings)
    {
        var point = Make.Point(settings);
        var alone = Enumerable.Range(3, 11).SelectMany(replicate => Make.Rows(point, replicate, 1, Make.Everything));
        Assert.Equal(Make.Bits(alone), Make.Bits(Make.Rows(point, 3, 11, Make.Everything)));
    }

    /// <summary>
    /// Long enough to be sorted often, too crowded for the short list, and too many for the search without a grid.
    /// </summary>
    [Theory]
    [InlineData("cells=45 duration=8 gradient=0.3")]
    [InlineData("cells=45 duration=8 regulates=persistence gradient=0.05")]
    [InlineData("cells=150 duration=0.5 range=3 warren_a=-2 dt=1e-3")]
    [InlineData("cells=1050 duration=1")]
    [InlineData("cells=45 duration=8 gradient=0.3 arithmetic=mixed")]
    [InlineData("cells=150 duration=0.5 range=3 warren_a=-2 dt=1e-3 arithmetic=mixed")]
    [InlineData("cells=650 duration=1 arithmetic=mixed")]
    [InlineData("cells=70 duration=4 beta=900 gradient=0 dt=1e-3 arithmetic=mixed")]
    public void The_lists_of_a_lone_fluid_cluster_change_no_bit(string settings)
    {
        var point = Make.Point($"preset=nonrigid burn_in=0 sample_every=0.25 {settings}");
        var alone = Enumerable.Range(0, 2).SelectMany(replicate => Make.Rows(point, replicate, 1, Make.Everything));
        Assert.Equal(Make.Bits(Make.Rows(point, 0, 2, Make.Everything)), Make.Bits(alone));
    }

    [Theory, MemberData(nameof(AllPoints))]
    public void Checkpoints_at_any_steps_change_no_bit(string settings)
    {
        var (spec, random) = (new SimulationSpec(Make.Point(settings), 1, Make.Everything), new Random(1));
        var third = TimeGrid.Of(spec.Point).Steps / 3;
        foreach (var count in (int[])[1, 5])
        {
            var buffer = new RowBuffer();
            var simulation = new Simulation(spec, count, buffer);
            for (simulation.Begin(2); !simulation.Finished; simulation.Advance(1 + random.NextInt64(third)))
            {
                var checkpoint = simulation.Save();
                (simulation = new(spec, count, buffer)).Resume(checkpoint);
            }
            Assert.Equal(Make.Bits(Make.Rows(spec.Point, 2, count, Make.Everything)), Make.Bits(buffer.Take()));
        }
    }

    [Theory]
    [InlineData(nameof(InDouble), "023b6c73defbafcf")]
    [InlineData(nameof(InMixed), "44b3c62c3b7333de")]
    [InlineData(nameof(Ranked), "6c4bf2497b3ae49a")]
    public void The_bits_are_those_of_this_numerics_version(string kind, string hash)
    {
        var chosen = kind switch
        {
            nameof(InDouble) => InDouble,
            nameof(InMixed) => InMixed,
            _ => Ranked,
        };
        var points = chosen.Select(Make.Point);
        var bits = points.SelectMany(point => Make.Bits(Make.Rows(point, 0, 3, Make.Everything)));
        // If this fails on purpose, raise NumericsVersion.Current along with the hash.
        Assert.Equal(
            (1, hash),
            (
                NumericsVersion.Current,
                Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', bits))))[..16]
            )
        );
    }

    [Theory]
    [InlineData("cells=37", 8)]
    [InlineData("cells=37", 1)]
    [InlineData("cells=7 integrator=stabilized duration=200 gradient=0", 8)]
    [InlineData("preset=nonrigid cells=61 gradient=0", 1)]
    [InlineData("preset=nonrigid cells=61 gradient=0 arithmetic=mixed", 1)]
    [InlineData("preset=nonrigid cells=61 gradient=0 arithmetic=mixed", 16)]
    public void Steps_allocate_nothing(string settings, int count)
    {
        var simulation = new Simulation(new(Make.Point(settings), 1, Recording.Nothing), count, new());
        simulation.Begin(0);
        long AllocatedByMoreSteps()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            simulation.Advance(1200);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
        AllocatedByMoreSteps();
        // A list may still grow once. Whatever every step, sample or rebuild allocates would show both times.
        Assert.Equal(0, Math.Min(AllocatedByMoreSteps(), AllocatedByMoreSteps()));
    }

    [Theory]
    [InlineData(70, 8, 8)]
    [InlineData(2000, 45, 45)]
    [InlineData(700, 4, 4)]
    [InlineData(700, 1, 900)]
    [InlineData(700, 900, 1)]
    public void The_pair_search_finds_what_all_pairs_find(int cells, double width, double height)
    {
        var random = new Random(cells);
        Vec[] places =
        [
            .. Enumerable
                .Range(0, cells)
                .Select(k =>
                    new Vec(width * (random.NextDouble() - 0.5), height * (random.NextDouble() - 0.5))
                    * (k % 50 == 0 ? 1e9 : 1)
                ),
        ];
        (places[5], places[7]) = (places[9], new(double.NaN, 0));
        var expected =
            from a in Enumerable.Range(0, cells)
            from b in Enumerable.Range(0, a)
            where (places[a] - places[b]).Length < 1.5
            select new Pair(a, b);
        Assert.Equal(expected, PairSearch.Within(places, 1.5));
    }

    [Theory]
    [InlineData("double")]
    [InlineData("mixed")]
    public void Coincident_cells_feel_no_direction(string arithmetic)
    {
        var shape = new Shape([new(0, 0), new(0, 0)]);
        var point = Point.Of(("preset", "nonrigid"), ("shape", shape), ("sigma", 0), ("arithmetic", arithmetic));
        Assert.Equal(
            new Trajectory(0, Outcome.Ok, default, 0, default, default, 1, 2),
            Simulator.Run(point, 1).Single()
        );
    }

    [Theory]
    [InlineData("cells=1 regulates=persistence gradient=1 dt=0.01", Outcome.TauVanished)]
    [InlineData("cells=1 sigma=5e11 dt=0.01 duration=1", Outcome.Diverged)]
    public void A_failed_trajectory_has_a_cause_and_no_observables_and_the_others_go_on(string settings, Outcome cause)
    {
        var byOutcome = Simulator.Run(Make.Point(settings), 200).ToLookup(trajectory => trajectory.Outcome);
        Assert.Equal([Outcome.Ok, cause], byOutcome.Select(group => group.Key).Order());
        Assert.All(byOutcome[cause], failed => Assert.True(double.IsNaN(failed.Speed) && double.IsNaN(failed.Drift.X)));
        Assert.All(byOutcome[Outcome.Ok], sound => Assert.True(sound.Speed > 0));
    }

    [Fact]
    public void Analyses_and_tracks_add_up_to_the_trajectory()
    {
        var rows = Make.Rows(Make.Point("cells=2 duration=1"), 0, 1, Make.Everything)
            .ToDictionary(block => block.Table.Name, block => new PointRows(block.Table, [block]));
        var vx = rows["trajectories"].Rows.Single().Span[2];
        Assert.Equal(vx, rows["tracks"].Rows.Average(rows["tracks"].Column("vx")), 12);
        Assert.Equal(vx, rows["cells"].Rows.Average(rows["cells"].Column("px")), 12);
        var ofVelocity = Tables.Analyses.Where(analysis => analysis is not ObservablesInTime);
        foreach (var analysis in ofVelocity.Select(each => rows[each.Table.Name]))
            Assert.Equal(
                vx,
                analysis.Rows.Sum(row => analysis.Column("vx")(row) * analysis.Column("samples")(row)) / 21,
                12
            );
    }
}
