namespace Chemotaxis.Tests;

/// <summary>Layouts, checkpoints and pinned bits are tested beside those of double, with the kernels.</summary>
public class MixedArithmeticTests
{
    private const string Quiet = "sigma=0 angle=0.3 burn_in=0";

    [Fact]
    public void Only_mixed_makes_another_point()
    {
        Assert.Equal(Make.Point("cells=7").Id, Make.Point("cells=7 arithmetic=double").Id);
        Assert.NotEqual(Make.Point("cells=7").Id, Make.Point("cells=7 arithmetic=mixed").Id);
    }

    /// <summary>Without noise, the two points follow one path, and differ only by rounding.</summary>
    [Theory]
    [InlineData("shape=hook duration=0.5")]
    [InlineData("cells=37 duration=2 integrator=stabilized")]
    [InlineData("preset=nonrigid cells=7 duration=0.5")]
    [InlineData("preset=nonrigid cells=91 duration=0.5")]
    [InlineData("preset=nonrigid cells=19 duration=3 dt=1e-3")]
    public void It_follows_the_path_of_double(string settings)
    {
        var exact = Simulator.Run(Make.Point($"{settings} {Quiet}"), 1).Single();
        var mixed = Simulator.Run(Make.Point($"{settings} {Quiet} arithmetic=mixed"), 1).Single();
        Assert.InRange((mixed.Displacement - exact.Displacement).Length, double.Epsilon, 1e-5);
    }

    /// <summary>Their order in memory changes every 1,000 steps, which is 5 units of time.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void Cells_keep_their_numbers_when_they_are_ranked_anew(int sideBySide)
    {
        var point = Make.Point("preset=nonrigid cells=37 duration=11 arithmetic=mixed");
        var output = Recording.Nothing with { Cells = sideBySide };
        var blocks = Make.Rows(point, 0, sideBySide, output).ToLookup(block => block.Table);
        var cells = new PointRows(Tables.Cells.Table, blocks[Tables.Cells.Table]);
        var (cell, x) = (cells.Column("cell"), cells.Column("x"));
        var paths = cells.Rows.GroupBy(row => (row.Span[0], cell(row)), x).ToList();
        Assert.Equal(37 * sideBySide, paths.Count);
        Assert.All(paths, path => Assert.InRange(path.Zip(path.Skip(1), (a, b) => Math.Abs(a - b)).Max(), 1e-6, 0.4));
    }

    [Fact]
    public void Strips_run_across_the_long_axis_however_the_cluster_is_turned()
    {
        // Four rows of four cells, twice as far apart as the cells in a row.
        Vec[] upright = [.. Enumerable.Range(0, 16).Select(cell => new Vec(cell % 4, 2 * (cell / 4)))];
        foreach (var angle in (double[])[0.3, 1.2, 2])
        {
            var turned = Array.ConvertAll(upright, place => place.Turned(PortableMath.Direction(angle)));
            var rows = new StripOrder(16).Of(turned).ToArray().Select(cell => cell / 4).ToList();
            Assert.Equal([0, 3], new[] { rows[0], rows[^1] }.Order());
            Assert.Equal(rows[0], rows[1]);
        }
    }

    [Fact]
    public void Cells_that_have_diverged_still_get_a_rank_each()
    {
        Vec[] places = [.. Enumerable.Range(0, 20).Select(cell => new Vec(cell, cell % 3))];
        (places[3], places[8]) = (new(double.NaN, 0), new(1e300, double.NegativeInfinity));
        Assert.Equal(Enumerable.Range(0, 20), new StripOrder(20).Of(places).ToArray().Order());
    }

    [Fact]
    public void A_checkpoint_without_ranks_has_its_cells_in_the_order_of_their_numbers()
    {
        var point = Make.Point("preset=nonrigid cells=19 duration=6 arithmetic=mixed");
        var (buffer, spec) = (new RowBuffer(), new SimulationSpec(point, 1, Recording.Nothing));
        var simulation = new Simulation(spec, 3, buffer);
        simulation.Begin(0);
        simulation.Advance(500);
        var saved = simulation.Save();
        simulation.Advance();
        var expected = Make.Bits(buffer.Take());
        simulation.Resume(saved with { State = saved.State[..^(3 * 19 * sizeof(int))] });
        simulation.Advance();
        Assert.Equal(expected, Make.Bits(buffer.Take()));
    }

    /// <summary>A push that is the same for all cells changes no distance between them.</summary>
    [Theory]
    [InlineData(7)]
    [InlineData(37)]
    public void A_cluster_keeps_its_digits_a_million_diameters_from_home(int cells)
    {
        double Across(double speed, string arithmetic) =>
            Simulator
                .Run(
                    Point.Typed(
                        "push = [speed, 0]\nS = 1 + gradient * y",
                        ("speed", speed),
                        ("cells", cells),
                        ("sigma", 0),
                        ("angle", 0.3),
                        ("duration", 1),
                        ("arithmetic", arithmetic)
                    ),
                    1
                )
                .Single()
                .Displacement.Y;
        Assert.InRange(Across(1e6, "mixed") / Across(0, "double"), 1 - 1e-5, 1 + 1e-5);
    }

    [Fact]
    public void Fluid_clusters_move_and_break_up_as_in_double()
    {
        const string settings = "preset=nonrigid cells=19 duration=20 gradient=0.1";
        var exact = Simulator.Run(Make.Point(settings), 400).ToList();
        var mixed = Simulator.Run(Make.Point($"{settings} arithmetic=mixed"), 400).ToList();
        foreach (var measure in (Func<Trajectory, double>[])[t => t.Drift.X, t => t.Speed, t => t.Fragments])
        {
            var (expected, error) = Make.MeanOf(exact.Select(measure));
            var (mean, ownError) = Make.MeanOf(mixed.Select(measure));
            Make.AssertNear(expected, (mean, double.Hypot(error, ownError)));
        }
    }

    [Fact]
    public void Cells_that_spread_too_far_fail_their_trajectory_with_the_reason()
    {
        static Point Leaving(string arithmetic) =>
            Point.Typed("push = 5000 * (r(0) - mean(r(0)))", ("cells", 2), ("duration", 1), ("arithmetic", arithmetic));
        Assert.Equal(Outcome.Ok, Simulator.Run(Leaving("double"), 1).Single().Outcome);
        Assert.Equal(Outcome.Diverged, Simulator.Run(Leaving("mixed"), 1).Single().Outcome);
        Assert.Contains("4,000 diameters", FailureTrace.Explain(Leaving("mixed"), seed: 1, replicate: 0));
    }

    [Theory]
    [InlineData("cells=7 spacing=5000", "4,000 diameters")]
    [InlineData("cells=7 range=1.005 dt=1e-6", "stretched by less than 0.01")]
    [InlineData("cells=37 repulsion=1e6 dt=1e-7", "force errors")]
    [InlineData("preset=nonrigid warren_b=1e30", "1E+30")]
    public void Points_that_need_more_digits_are_refused(string settings, string cause)
    {
        Assert.NotNull(Make.Point(settings));
        Assert.Contains(cause, Assert.ThrowsAny<Exception>(() => Make.Point($"{settings} arithmetic=mixed")).Message);
    }

    [Theory]
    [InlineData("drive = sum(r[j] - r)", "write d * u")]
    [InlineData("drive = sum(if(x > 0, u, -u))", "write d * u")]
    [InlineData("drive = sum(u, within = 0.001)", "reaches less")]
    [InlineData("force = 1e-60 / d^12", "1E-60")]
    public void So_are_such_equations(string equations, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidPointException>(() => Point.Typed(equations, ("arithmetic", "mixed"))).Message
        );

    [Theory]
    [InlineData("S = 1e6 + 0.01 * x\ncil = 1\ndrive = sum((S - S[j]) * u)", "drive")]
    [InlineData("c = 1e3 + 0.1 * x\nS = c / (1 + c)\nslope = sum((S - S[j]) * u)\ndrive = slope", "slope")]
    [InlineData("dA/dt = sum(log(1 + exp(100 * d)))", "dA/dt")]
    public void A_sum_that_float32_spoils_is_named_in_a_warning(string equations, string name)
    {
        Assert.Contains($"a sum in {name},", Assert.Single(Trials.Warnings([Fluid(equations, "mixed")])));
        Assert.Empty(Trials.Warnings([Fluid(equations, "double")]));
    }

    /// <summary>Neither rounding in a sum that cancels, nor in the trial of the step, may pass for trouble.</summary>
    [Theory]
    [InlineData("rigid")]
    [InlineData("nonrigid")]
    public void An_ordinary_model_gets_no_warning(string preset)
    {
        const string equations = "drive = 0.1 * sum((S - S[j]) * u)";
        var point = Point.Typed(equations, ("preset", preset), ("cells", 37), ("arithmetic", "mixed"));
        Assert.Empty(Trials.Warnings([point]));
    }

    [Fact]
    public void The_stabilized_integrator_takes_the_substeps_of_double()
    {
        static int Substeps(string arithmetic) =>
            TypedStabilizedIntegrator.SubstepsOf(
                Point.Typed(
                    "A(0) = 100\ndA/dt = 40 * sum(A[j] - A)",
                    ("integrator", "stabilized"),
                    ("arithmetic", arithmetic)
                )
            );
        Assert.InRange(Substeps("double"), 2, 1000);
        Assert.Equal(Substeps("double"), Substeps("mixed"));
    }

    [Fact]
    public void A_term_that_overflows_is_traced_to_the_arithmetic()
    {
        var point = Fluid("dA/dt = sum(d^100 / (1 + d^100), within = 3)", "mixed");
        var trace = FailureTrace.Explain(point, seed: 1, replicate: 0);
        Assert.StartsWith("dA/dt turned NaN", trace);
        Assert.Contains("only in mixed arithmetic", trace);
    }

    [Fact]
    public void A_law_written_in_double_is_refused() =>
        Assert.Throws<ArgumentException>(() => Simulator.Run(Make.Point("arithmetic=mixed"), new NoForce(), 1));

    private static Point Fluid(string equations, string arithmetic) =>
        Point.Typed(equations, ("preset", "nonrigid"), ("cells", 19), ("arithmetic", arithmetic));

    private readonly struct NoForce : IForceLaw
    {
        public System.Numerics.Vector<double> Force(
            System.Numerics.Vector<double> distance,
            System.Numerics.Vector<double> densities
        ) => default;
    }
}
