using System.Security.Cryptography;
using System.Text;
using Chemotaxis.Equations;

namespace Chemotaxis.Tests;

public class TypedKernelTests
{
    private const string Adaptation =
        "dA/dt = rate * (S - A)\ndI/dt = rate * (S - I + 4 * sum(I[j] - I))\nA(0) = S\nI(0) = S\ncil = beta * A / I";

    /// <summary>The case that runs long enough for mixed arithmetic to rank its cells anew.</summary>
    private const string Ranked = "ranked";

    private const string Busy = """
        trait(0) = uniform()
        dz/dt = -z + [xi(), trait * xi()] + sum(z[j] - z) - 0.1 * mean(z)
        S = 1 + gradient * x * cos(3 * t)
        drive = z + 0.3 * sum(v[j] - v) - sum(exp(-d) * u, within = 2.5)
        push = [0, -max(y - 1, 0)]
        persistence = tau * (1 + trait)
        """;

    private static readonly Recording Observed = Make.Everything with
    {
        Observables = [new("moved", "norm(r - r(0))"), new("near", "sum(v[j].x, within = 2)")],
    };

    private static readonly Dictionary<string, Point> Points = new()
    {
        ["rigid"] = Point.Typed(Busy, ("cells", 12), ("duration", 0.05), ("sample_every", 0.01)),
        ["stabilized"] = Point.Typed(Busy, ("cells", 12), ("duration", 0.3), ("integrator", "stabilized")),
        ["fluid"] = Point.Typed(
            Busy,
            ("preset", "nonrigid"),
            ("cells", 45),
            ("duration", 4),
            ("burn_in", 1),
            ("sigma", 2)
        ),
        [Ranked] = Point.Typed(
            Busy,
            ("preset", "nonrigid"),
            ("cells", 21),
            ("duration", 5.5),
            ("sample_every", 0.5)
        ),
        ["failing"] = Point.Typed(
            "z(0) = 1\ndz/dt = xi()\ncil = sqrt(z)",
            ("preset", "nonrigid"),
            ("cells", 9),
            ("duration", 0.3),
            ("burn_in", 0)
        ),
        ["only observed"] = Make.Point("preset=nonrigid cells=45 duration=4 burn_in=1"),
    };

    public static TheoryData<string, string> Cases => [.. Points.Keys.SelectMany(BothArithmetics)];

    [Theory]
    [InlineData(1, "double", 1e-9)]
    [InlineData(3, "double", 1e-9)]
    [InlineData(1, "mixed", 1e-4)]
    [InlineData(11, "mixed", 1e-4)]
    public void The_generated_code_computes_what_the_interpreter_does(int sideBySide, string arithmetic, double error)
    {
        const double dt = 1.0 / 1024;
        const int cells = 13;
        Assert.Equal(sideBySide == 1, new ParticleData(cells, sideBySide).IsCellParallel);
        var equations = new RandomEquations(new(5));
        for (var tried = 0; tried < 60;)
        {
            var text = equations.Model(depth: 3);
            var point = Point.Typed(
                text,
                ("preset", "nonrigid"),
                ("cells", cells),
                ("dt", dt),
                ("sample_every", dt),
                ("duration", 20 * dt),
                ("burn_in", 0)
            );
            try
            {
                point = point.With((Parameters.Arithmetic, arithmetic));
            }
            catch (InvalidPointException refusal) when (refusal.Message.Contains("a sum reads x, y or r"))
            {
                continue;
            }
            tried++;
            var blocks = Make.Rows(point, 0, sideBySide, Make.Everything);
            double[] Column(Table table, string column, int step, string name = null) =>
                [
                    .. blocks
                        .Where(rows => rows.Table == table)
                        .Select(rows => name is null ? rows : rows.Named(name))
                        .SelectMany(rows => rows.Values.Chunk(table.Width))
                        .Where(row => row[0] == sideBySide - 1 && row[1] == step * dt)
                        .Select(row => row[table.IndexOf(column)]),
                ];
            var inputs = point.Model.Typed.VariableNames.ToDictionary(
                name => name,
                name => Column(Tables.Variables.Table, "value", 19, name)
            );
            foreach (
                var (input, column) in new[]
                {
                    (Inputs.X, "x"),
                    (Inputs.Y, "y"),
                    (Inputs.PolarityX, "px"),
                    (Inputs.PolarityY, "py"),
                    (Inputs.Cell, "cell"),
                }
            )
                inputs[input] = Column(Tables.Cells.Table, column, 19);
            inputs[Inputs.StartX] = Column(Tables.Cells.Table, "x", 0);
            inputs[Inputs.StartY] = Column(Tables.Cells.Table, "y", 0);
            var interpreter = new Interpreter(
                (node, cell) =>
                    node.Op switch
                    {
                        Op.Time => 19 * dt,
                        Op.Input => inputs[node.Name][cell],
                        _ => point.NumberNamed(node.Name).Value,
                    },
                cells
            )
            {
                PositionOf = cell => new(inputs[Inputs.X][cell], inputs[Inputs.Y][cell]),
            };
            var rate = point.Model.Typed.Checked.Variables[^1].Rate;
            var after = Column(Tables.Variables.Table, "value", 20, "z");
            for (var cell = 0; cell < cells; cell++)
            {
                var expected = interpreter.ValueOf(rate, cell);
                var computed = (after[cell] - inputs["z"][cell]) / dt;
                Assert.True(
                    Math.Abs(computed - expected) < error * (1 + Math.Abs(expected)),
                    $"{computed}, not {expected}, for {text}"
                );
            }
        }
    }

    /// <summary>The points have different ids, and so different noise.</summary>
    [Theory]
    [InlineData("cells=12 duration=0.2")]
    [InlineData("cells=12 duration=0.2 field=exponential gradient=0.3 p0=2 saturation=3")]
    [InlineData("cells=7 duration=0.2 field=gaussian source_x=2 source_width=3 regulates=persistence beta0=3")]
    [InlineData("preset=nonrigid cells=19 duration=1 burn_in=0")]
    public void The_default_terms_are_the_built_in_model(string settings)
    {
        var builtIn = Make.Point($"{settings.Replace("cells=12", "shape=hook")} sigma=0 angle=0.3");
        var typed = builtIn.With((Parameters.Equations, EquationSet.FromText("spare = 1")));
        Assert.InRange(
            (Simulator.Run(builtIn, 1).Single().Displacement - Simulator.Run(typed, 1).Single().Displacement).Length,
            0,
            1e-9
        );
    }

    [Theory, MemberData(nameof(Cases))]
    public void A_trajectory_has_the_same_bits_alone_and_beside_others(string name, string arithmetic)
    {
        var point = PointOf(name, arithmetic);
        var alone = Enumerable.Range(3, 6).SelectMany(replicate => Make.Rows(point, replicate, 1, Observed));
        Assert.Equal(Make.Bits(alone), Make.Bits(Make.Rows(point, 3, 6, Observed)));
    }

    [Theory, MemberData(nameof(Cases))]
    public void Checkpoints_change_no_bit(string name, string arithmetic)
    {
        var spec = new SimulationSpec(PointOf(name, arithmetic), 1, Observed);
        var random = new Random(1);
        foreach (var count in (int[])[1, 5])
        {
            var buffer = new RowBuffer();
            var simulation = new Simulation(spec, count, buffer);
            for (
                simulation.Begin(2);
                !simulation.Finished;
                simulation.Advance(1 + random.NextInt64(TimeGrid.Of(spec.Point).Steps / 3))
            )
            {
                var checkpoint = simulation.Save();
                simulation = new(spec, count, buffer);
                simulation.Resume(checkpoint);
            }
            Assert.Equal(Make.Bits(Make.Rows(spec.Point, 2, count, Observed)), Make.Bits(buffer.Take()));
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Observables_change_no_bit(string name, string arithmetic)
    {
        var point = PointOf(name, arithmetic);
        foreach (var count in (int[])[1, 3])
        {
            var others = Make.Rows(point, 0, count, Observed)
                .Where(rows => !rows.Table.Name.StartsWith("observables", StringComparison.Ordinal));
            Assert.Equal(Make.Bits(Make.Rows(point, 0, count, Make.Everything)), Make.Bits(others));
        }
    }

    [Theory]
    [InlineData("double", "42b6c500a47a72d9")]
    [InlineData("mixed", "6f85cb3f8ccc0fb2")]
    public void The_bits_are_those_of_this_numerics_version(string arithmetic, string expected)
    {
        var names = Points.Keys.Except([Ranked]);
        var bits = names.SelectMany(name => Make.Bits(Make.Rows(PointOf(name, arithmetic), 0, 3, Observed)));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', bits)));
        // If this fails on purpose, raise NumericsVersion.Current along with the hash.
        Assert.Equal((1, expected), (NumericsVersion.Current, Convert.ToHexStringLower(hash)[..16]));
    }

    [Theory]
    [InlineData(Adaptation, 1)]
    [InlineData(Adaptation, 300)]
    [InlineData("S = 1 + gradient * x * cos(rate * t)", 2)]
    [InlineData("S = 1 + gradient * x * if(t < rate, 1, -1)", 0.5)]
    [InlineData("S = 1 + gradient * x * (rate < t < rate + 0.007)", 0.2)]
    [InlineData("push = -rate * (r - [1, 0])", 3)]
    public void The_stabilized_integrator_agrees_with_Euler(string equations, double rate)
    {
        double Velocity(string integrator) =>
            Simulator
                .Run(
                    Point.Typed(
                        equations,
                        ("rate", rate),
                        ("cells", 7),
                        ("sigma", 0),
                        ("angle", 0),
                        ("duration", 3),
                        ("integrator", integrator)
                    ),
                    1
                )
                .Single()
                .Velocity.X;
        Assert.InRange(Velocity("stabilized") / Velocity("euler"), 0.995, 1.005);
    }

    [Fact]
    public void The_stabilized_integrator_refuses_another_force() =>
        Assert.Contains(
            "force",
            Assert
                .Throws<InvalidPointException>(() => Point.Typed("force = 1 - d", ("integrator", "stabilized")))
                .Message
        );

    [Theory]
    [InlineData("force = 4000 * (1 - d)")]
    [InlineData("dz/dt = 30000 * (S - z)")]
    public void The_probe_finds_an_unstable_step_and_one_that_would_do(string equations)
    {
        var warning = StepProbe.Warning([Point.Typed(equations, ("cells", 19), ("dt", 1.5e-4))]);
        var step = double.Parse(warning.Split("dt = ")[^1].Split(' ')[0]);
        var mended = Point.Typed(equations, ("cells", 19), ("dt", step), ("duration", 0.2));
        Assert.InRange(step, 1e-5, 1e-4);
        Assert.Null(StepProbe.Warning([mended]));
        Assert.Equal(1, Simulator.Run(mended, 1).Single().Fragments);
    }

    [Fact]
    public void The_probe_finds_stiffness_that_the_start_does_not_show()
    {
        const string equations = "dA/dt = 500 * (1 - A^2)";
        var warning = StepProbe.Warning([Point.Typed(equations, ("integrator", "stabilized"))]);
        var step = double.Parse(warning.Split("dt = ")[^1].Split(' ')[0]);
        var mended = Point.Typed(equations, ("integrator", "stabilized"), ("dt", step), ("duration", 0.5));
        Assert.Equal(Outcome.Ok, Simulator.Run(mended, 1).Single().Outcome);
    }

    [Fact]
    public void A_helper_that_looks_like_a_misspelt_term_gets_a_warning()
    {
        Assert.EndsWith("Did you mean cil?", Point.Typed("cill = 2").Model.Typed.Warning());
        Assert.Null(Point.Typed("cill = 2\nnoise = cill").Model.Typed.Warning());
    }

    [Theory]
    [InlineData("dz/dt = -1\nz(0) = 0.01\nroot = sqrt(z)\ncil = 2 * root", "root turned NaN")]
    [InlineData("z(0) = log(-1 - cell)", "z turned NaN in cell 0 at t = 0")]
    public void A_failure_is_traced_to_the_first_quantity(string equations, string expected) =>
        Assert.StartsWith(expected, FailureTrace.Explain(Point.Typed(equations, ("cells", 3)), seed: 1, replicate: 0));

    private static (string, string)[] BothArithmetics(string name) => [(name, "double"), (name, "mixed")];

    private static Point PointOf(string name, string arithmetic) =>
        Points[name].With((Parameters.Arithmetic, arithmetic));
}
