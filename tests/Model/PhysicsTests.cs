using System.Text.RegularExpressions;

namespace Chemotaxis.Tests;

public class PhysicsTests
{
    /// <summary>Means and standard errors from benchmarks/baselines/scalar.c.</summary>
    [Theory]
    [InlineData("cells=2", 1000, 0.126193, 0.000773, 0.900855, 0.00163)]
    [InlineData("cells=7", 200, 0.431471, 1.04e-6, 0.619776, 0.00229)]
    [InlineData("cells=7 regulates=persistence", 200, 0.430723, 0.000108, 0.619117, 0.00268)]
    [InlineData("preset=nonrigid cells=4", 1000, 0.047724, 5.64e-5, 0.628992, 0.000474)]
    [InlineData("preset=nonrigid cells=37", 100, 0.0939374, 0.000127, 0.223273, 0.000603)]
    public void Ensembles_agree_with_an_independent_program(
        string settings,
        int replicates,
        double drift,
        double driftError,
        double speed,
        double speedError
    )
    {
        List<Trajectory> all = [.. Simulator.Run(Make.Point(settings), replicates)];
        Make.AssertNear(drift, Make.MeanOf(all.Select(each => each.Drift.X)), 4 * driftError);
        Make.AssertNear(speed, Make.MeanOf(all.Select(each => each.Speed)), 4 * speedError);
    }

    [Theory]
    [InlineData("cells=19")]
    [InlineData("cells=7 adhesion=100 repulsion=100")]
    [InlineData("cells=7 adhesion=2000 dt=2.5e-5 duration=2")]
    [InlineData("cells=7 tau=0.2 beta=100 sigma=2")]
    [InlineData("cells=7 regulates=persistence")]
    [InlineData("shape=teardrop spacing=0.85 angle=1")]
    [InlineData("cells=7 spacing=0.7 duration=2")]
    [Slow]
    public void The_stabilized_integrator_gives_the_drift_of_Euler_within_half_a_percent(string settings)
    {
        var euler = Make.Point(settings);
        var stabilized = euler.With((Parameters.Integrator, "stabilized"), (Parameters.Dt, null));
        var (expected, found) = (Drift(euler, 64), Drift(stabilized, 512));
        Make.AssertNear(expected.Mean, (found.Mean, double.Hypot(expected.Error, found.Error)), 0.005 * expected.Mean);
        Assert.True(Cost.Seconds(stabilized) < Cost.Seconds(euler));
    }

    [Theory]
    [InlineData("adhesion=22 duration=2")]
    [InlineData("spacing=1.25 duration=2")]
    [InlineData("cells=4 spacing=1.3 beta=0.5")]
    [Slow]
    public void Bonds_break_and_form_under_the_stabilized_integrator_as_under_Euler(string settings)
    {
        (double Mean, double Error) Fragments(string integrator) =>
            Make.MeanOf(
                Simulator
                    .Run(Make.Point($"{settings} integrator={integrator}"), 800)
                    .Select(each => (double)each.Fragments)
            );
        var (expected, found) = (Fragments("euler"), Fragments("stabilized"));
        Assert.InRange(expected.Mean, 1.2, 6.8);
        Make.AssertNear(expected.Mean, (found.Mean, double.Hypot(expected.Error, found.Error)));
    }

    [Fact]
    [Slow]
    public void In_an_exponential_field_the_stabilized_step_serves_up_to_where_the_cluster_tears()
    {
        var euler = Make.Point("field=exponential gradient=0.3 duration=3");
        var stabilized = euler.With((Parameters.Integrator, "stabilized"), (Parameters.Dt, null));
        // A step that served the signal at the end of an untorn cluster's way would be a hundred times shorter.
        Assert.InRange(stabilized[Parameters.Dt], 0.5 * euler[Parameters.Dt], 0.01);
        var (expected, found) = (Drift(euler, 128), Drift(stabilized, 128));
        Make.AssertNear(expected.Mean, (found.Mean, double.Hypot(expected.Error, found.Error)), 0.005 * expected.Mean);
    }

    [Theory]
    [InlineData("field=exponential gradient=0.1")]
    [InlineData("field=gaussian source_x=3 source_y=-4 source_width=5")]
    [InlineData("gradient=0.1 saturation=2")]
    [InlineData("gradient=0.05 p0=10 regulates=persistence")]
    public void A_fixed_shape_moves_at_the_sum_of_its_polarities_in_any_field(string settings)
    {
        var point = Make.Point($"shape=hook angle=0.4 beta=2 sigma=0 duration=0.01 sample_every=0.001 {settings}");
        var expected = ShapeTheory.Of(point).Velocity;
        Assert.InRange((Simulator.Run(point, 1).Single().Velocity - expected).Length / expected.Length, 0, 0.002);
    }

    [Theory]
    [InlineData(2, 1 / 4.0, 0.140)]
    [InlineData(3, 1 / 2.0, 0.330)]
    [InlineData(4, 5 / 8.0, 0.455)]
    [InlineData(7, 6 / 7.0, 0.697)]
    [InlineData(19, 21 / 19.0, 0.916)]
    [InlineData(37, 45 / 37.0, 0.964)]
    public void Theory_gives_the_known_values(int cells, double mobility, double ci)
    {
        var prediction = Prediction.For(Point.Of(("cells", cells))).Value;
        Assert.Equal(0.5 * mobility, prediction.Velocity.X, 12);
        Assert.Equal(ci, prediction.ChemotacticIndex.Value, 3);
    }

    [Fact]
    public void Theory_turns_with_the_slope()
    {
        static ShapeTheory Facing(string source, double angle) =>
            ShapeTheory.Of(Make.Point($"shape=hook field=gaussian {source} angle={angle}"));
        var (east, north) = (Facing("source_x=20 source_y=0", 0), Facing("source_x=0 source_y=20", Math.PI / 2));
        Assert.Equal(east.Velocity.X, north.Velocity.Y, 10);
        Assert.Equal(east.AngularVelocity.Value, north.AngularVelocity.Value, 10);
        Assert.Equal(east.StableAngle.Value + Math.PI / 2, north.StableAngle.Value, 10);
        Assert.Equal(0, Facing("source_x=0 source_y=20", north.StableAngle.Value).AngularVelocity.Value, 10);
    }

    [Fact]
    public void The_index_is_smooth_for_large_arguments() =>
        Assert.All((double[])[30, 100, 299, 301, 1e6], c =>
            Assert.Equal(1 - 1 / (2 * c * c), Prediction.IndexAt(c), 1e-6)
        );

    [Theory]
    [InlineData("cells=12")]
    [InlineData("cells=4 angle=1")]
    [InlineData("cells=7 beta=0 p0=10")]
    [InlineData("cells=1 regulates=persistence s0=2 duration=20 burn_in=2")]
    public void Simulation_follows_theory(string settings)
    {
        var point = Make.Point($"integrator=stabilized {settings}");
        var expected = Prediction.For(point).Value.Velocity.X;
        Make.AssertNear(expected, Drift(point, 2000), 0.015 * expected);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(37)]
    public void The_largest_stable_step_is_stable_and_a_larger_one_is_not(int cells)
    {
        var message = Assert.Throws<InvalidPointException>(() => Point.Of(("cells", cells), ("dt", 0.01))).Message;
        var largest = double.Parse(Regex.Match(message, "largest stable dt is ([0-9.e-]+[0-9])").Groups[1].Value);
        double Drift(double dt)
        {
            // Restored, because the rules would refuse the larger step. Equal springs make the limit sharp.
            var given = Parameters
                .BuiltIn.Select(Make.Point($"cells={cells} duration=0.5 sigma=0.01 angle=0 repulsion=2500").Value)
                .ToArray();
            given[Parameters.Dt.Index] = dt;
            return Simulator.Run(Point.Restore(ParameterSet.BuiltIn, given), 1).Single().Drift.X;
        }
        Assert.Equal(1, Drift(0.99 * largest) / Drift(1e-5), 0.0005);
        Assert.NotEqual(1, Drift(1.1 * largest) / Drift(1e-5), 0.002);
    }

    [Fact]
    public void A_lone_cell_has_no_springs_to_limit_its_step() =>
        Assert.Equal(0.05, Point.Of(("cells", 1), ("dt", 0.05))["dt"]);

    private static (double Mean, double Error) Drift(Point point, int replicates) =>
        Make.MeanOf(Simulator.Run(point, replicates).Select(each => each.Drift.X));
}
