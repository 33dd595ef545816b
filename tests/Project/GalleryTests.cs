namespace Chemotaxis.Tests;

/// <summary>
/// Each model of the gallery, as it is shipped but for a few values, against a closed form or a limit.
/// </summary>
public class GalleryTests
{
    /// <summary>The mean mobility of a hexagon of 19 cells, times the default beta and tau.</summary>
    private static readonly double ResponseOf19 = Prediction.For(Make.Point("cells=19 gradient=1")).Value.Velocity.X;

    public static TheoryData<string> Models => [.. Templates.Models];

    public static TheoryData<string> StabilizedModels =>
        [.. Templates.Models.Where(model => Campaign(model).Points[0].Point.IsStabilized)];

    [Fact]
    public void Every_example_is_a_template() =>
        Assert.Equal(
            Repository.Files("examples/models", "*.toml").Select(Path.GetFileNameWithoutExtension).Order(),
            Templates.Models.Order()
        );

    [Theory, MemberData(nameof(Models))]
    [Slow]
    public void It_gets_no_warning(string model)
    {
        Assert.Empty(Campaign(model).Warnings);
        var points = Campaign(model).Points.Select(planned => planned.Point.Bare).ToList();
        Assert.Empty(Trials.Warnings(points));
        Assert.Empty(Trials.Warnings(points.Select(point => point.With((Parameters.Arithmetic, "mixed")))));
    }

    [Theory, MemberData(nameof(StabilizedModels))]
    [Slow]
    public void Without_noise_its_integrator_agrees_with_Euler(string model)
    {
        var point = Campaign(model)
            .Points[^2]
            .Point.Bare.With(
                (Parameters.Sigma, 0.0),
                (Parameters.Angle, 0.3),
                (Parameters.Cells, 19.0),
                (Parameters.Duration, 4.0),
                (Parameters.BurnIn, 0.0)
            );
        if (model == "variation")
            point = Changed(point, "spread", 0);
        var euler = point.With((Parameters.Integrator, "euler"), (Parameters.Dt, null));
        Assert.InRange(
            Simulator.Run(point, 1).Single().Velocity.X / Simulator.Run(euler, 1).Single().Velocity.X,
            0.995,
            1.005
        );
    }

    /// <summary>These follow from I = (1 + k_d L)⁻¹ S, with L the Laplacian of the contacts.</summary>
    [Theory]
    [InlineData(7, 0.762)]
    [InlineData(19, 0.861)]
    [InlineData(37, 0.808)]
    [InlineData(61, 0.719)]
    public void Adaptation_ignores_the_level_and_has_a_best_size(int cells, double response)
    {
        foreach (var level in (int[])[1, 100])
            AssertWithin(
                0.015,
                response * 20 * 0.01,
                Measure("adaptation", $"cells={cells} s0={level} gradient={0.01 * level}", 4, "vx_drift")
            );
    }

    /// <summary>
    /// Wide, it is linear with half the slope. Sharp, the front half of the six outer cells pull with |q| = 2.
    /// </summary>
    [Theory]
    [InlineData("gradient=0.001 width=0.1", 2 * (6.0 / 7) * 0.001 / 0.2)]
    [InlineData("gradient=0.1 width=0.001", 2 * 12 / (7 * Math.PI))]
    public void The_switch_has_both_its_limits(string settings, double expected) =>
        AssertWithin(0.01, expected, Measure("switch", settings, 128, "vx_drift"));

    [Fact]
    public void Coattraction_balances_repulsion_and_holds_a_cluster()
    {
        // Two cells that push head on stay so only for a while, before they slip past each other.
        var distance = 1 - 20.0 / 100;
        AssertWithin(
            0.001,
            distance / 2,
            Measure("coattraction", "cells=2 beta=0 sigma=0 attraction=20 burn_in=0.2 duration=0.3", 1, "radius")
        );
        Assert.InRange(Measure("coattraction", "attraction=30 duration=8", 4, "radius").Mean, 1, 2);
        Assert.InRange(Measure("coattraction", "attraction=0 duration=8", 4, "radius").Mean, 10, 100);
    }

    [Theory]
    [InlineData(7, 3)]
    [InlineData(19, 24)]
    public void Variation_sets_the_error_of_Camley_and_Rappel(int cells, double chi) =>
        AssertWithin(
            0.02,
            2 * 0.05 * 0.05 / chi,
            Measure("variation", $"cells={cells} duration=0.2", 2000, "squared_error")
        );

    [Fact]
    public void Leaders_share_their_pace_with_the_followers() =>
        AssertWithin(1e-6, 2 * 4 / 19.0, Measure("leaders", "cells=19 leaders=4", 4, "vx_drift"));

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void An_oscillating_gradient_is_filtered_by_the_persistence(double period)
    {
        var omega = 2 * Math.PI / period;
        var inPhase = ResponseOf19 * 0.05 / (1 + omega * omega);
        AssertWithin(0.02, inPhase, Measure("oscillation", $"omega={omega} sigma=0", 2, "in_phase"));
        AssertWithin(0.02, omega * inPhase, Measure("oscillation", $"omega={omega} sigma=0", 2, "lagging"));
    }

    [Fact]
    public void A_channel_of_no_width_is_a_harmonic_trap_and_an_obstacle_holds_cells_back()
    {
        AssertWithin(
            0.01,
            1 / (2 * (2 + 1.0)),
            Measure(
                "channel",
                "cells=1 half_width=0 stiffness=2 obstacle_radius=0 sigma=1 duration=30 burn_in=8",
                200,
                "sideways"
            )
        );
        Assert.InRange(
            Measure("channel", "obstacle_radius=3", 8, "passed").Mean,
            0,
            Measure("channel", "obstacle_radius=0", 8, "passed").Mean / 2
        );
    }

    [Fact]
    public void Inhibition_on_all_sides_is_the_built_in_model() =>
        AssertWithin(0.01, ResponseOf19 * 0.05, Measure("front", "half_angle=180", 4, "vx_drift"));

    [Fact]
    public void Without_alignment_cells_are_active_Brownian_and_with_it_they_run_or_rotate()
    {
        // The mean of 19 random unit vectors has about Rayleigh's distribution.
        AssertWithin(
            0.01,
            Math.Sqrt(Math.PI / (4 * 19)),
            Measure("alignment", "alignment=0 duration=0.5 burn_in=0", 1000, "running")
        );
        var running = Values("alignment", "alignment=5 duration=25", 32, "running");
        var rotating = Values("alignment", "alignment=5 duration=25", 32, "rotating");
        Assert.Contains(running, order => order > 0.9);
        Assert.Contains(rotating, order => order > 0.7);
    }

    private static Campaign Campaign(string model) => Make.Campaign(Templates.Text(model, withSchema: false));

    private static Point Changed(Point point, string key, double value) =>
        point.With((point.Declared.Find(key), value));

    private static void AssertWithin(double share, double expected, (double Mean, double Error) measured) =>
        Make.AssertNear(expected, (measured.Mean, double.IsNaN(measured.Error) ? 0 : measured.Error), share * expected);

    private static (double Mean, double Error) Measure(string model, string settings, int replicates, string figure) =>
        Make.MeanOf(Values(model, settings, replicates, figure));

    /// <summary>Each trajectory's value of a column, or its mean of an observable.</summary>
    private static List<double> Values(string model, string settings, int replicates, string figure)
    {
        var campaign = Campaign(model);
        var first = campaign.Points[0].Point.Bare;
        var changes = settings
            .Split(' ')
            .Select(setting => setting.Split('='))
            .Select(pair => (first.Declared.Find(pair[0]), (object)double.Parse(pair[1])));
        var blocks = Make.Rows(first.With([.. changes]), 0, replicates, campaign.Recording);
        var isObservable = campaign.Recording.Observables.Any(observable => observable.Name == figure);
        var table = isObservable ? Tables.Observables.Table : Tables.Trajectories;
        var column = table.IndexOf(isObservable ? "mean" : figure);
        return
        [
            .. blocks
                .Where(rows => rows.Table == table)
                .Select(rows => isObservable ? rows.Named(figure) : rows)
                .SelectMany(rows => rows.Values.Chunk(table.Width))
                .Select(row => row[column]),
        ];
    }
}
