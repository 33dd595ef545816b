using Chemotaxis.Cli;
using Chemotaxis.Report;

namespace Chemotaxis.Tests;

public class PlotTests
{
    /// <summary>A summary in which every statistic is this function of the point.</summary>
    private static List<SummaryRow> Rows(string campaign, Func<Point, double> value) =>
        [
            .. Make.Campaign(campaign)
                .Points.Select(each => new SummaryRow(
                    new(each.Point, each.Label),
                    Replicates: 10,
                    Failed: 0,
                    Statistic.BuiltIn,
                    [.. Statistic.BuiltIn.Select(_ => (Estimate?)new Estimate(value(each.Point), 0.01))],
                    null,
                    null,
                    null
                )),
        ];

    [Fact]
    public void A_third_axis_makes_panels_in_which_a_series_keeps_its_colour()
    {
        var rows = Rows(
            "where = 'tau < 2 or cells > 2'\n[sweep]\nbeta = [1, 2, 3, 4]\ncells = [2, 7, 19]\ntau = [1, 2]",
            point => point.Cells
        );
        var panels = new SummaryPlot(rows, Labels.Model).Curves(
            SummaryColumn.Of(Parameters.Beta),
            SummaryColumn.Of(Statistic.Ci)
        );
        Assert.Equal(["Chemotactic index: tau = 1", "Chemotactic index: tau = 2"], panels.Select(panel => panel.Title));
        Assert.All(panels, panel => Assert.Equal(2, panel.Traces.Single(trace => trace.Name == "cells = 19").Colour));
        Assert.Equal(panels[0].Y, panels[1].Y);
    }

    [Fact]
    public void One_key_for_lines_of_several_colours_has_none_of_them()
    {
        var first = Trace.Curve("theory", 0, 1, x => x, colour: 0);
        var second = Trace.Curve("theory", 0, 1, x => 2 * x, colour: 1) with { InLegend = false };
        static int BlueLines(params Trace[] traces) =>
            FigureFiles.Svg([new Chart("", "", "", traces)]).Split("stroke=\"#0072B2\"").Length - 1;

        var withoutKey = BlueLines(first with { InLegend = false });
        Assert.True(BlueLines(first) > withoutKey);
        Assert.Equal(withoutKey, BlueLines(first, second));
    }

    [Fact]
    public void An_axis_keeps_a_small_difference_small() =>
        Assert.InRange(new Extent(1, 1.008).InProportion().Size, 0.2, 0.21);

    [Theory]
    [InlineData("field = 'gaussian'\nsource_x = 0\nsource_y = -5", -1)]
    [InlineData("equations = 'S = 3 * x + 4 * y'", 1.4)]
    public void Progress_is_along_the_way_to_the_source(string model, double expected)
    {
        var rows = Rows($"[model]\n{model}", _ => 1);
        var leading = new Headlines(rows).Columns()[0];
        Assert.Equal("progress", leading.Name);
        Assert.Equal(expected, leading.NumberIn(rows[0]).Value, 1e-9);
    }

    [Theory]
    [InlineData("beta < 15 and ci > 2", 2)]
    [InlineData("preset = \"nonrigid\"", 4)]
    [InlineData("preset=rigid, duration=120 min, cells=7", 2)]
    [InlineData("preset != rigid and cells > 2", 2)]
    [InlineData("cells == 7 and beta > 15", 2)]
    public void A_test_picks_points(string test, int count)
    {
        var rows = Rows("[sweep]\npreset = ['rigid', 'nonrigid']\nbeta = [10, 20]\ncells = [2, 7]", point =>
            point.Cells
        );
        Assert.Equal(count, rows.FindAll(new RowSelection(rows, Scales.Default).Test("--where", test)).Count);
    }

    [Fact]
    public void Sensitivity_finds_the_shares_of_a_sum_within_its_errors()
    {
        // Uniform parameters with weights 2, 1 and 0 share the variance as 4 to 1 to 0.
        const string design =
            "[design]\nmethod = 'random'\ncount = 2000\nranges = { beta = [0, 1], s0 = [0, 1], sigma = [0, 1] }";
        var rows = Rows(design, point => 2 * point[Parameters.Beta] + point[Parameters.S0]);
        var indices = Sensitivity.Of(rows, Make.Campaign(design).Designed).Where(index => index.Quantity == "vx");
        Assert.All(indices.Zip((double[])[0.8, 0.2, 0]), each =>
        {
            Assert.InRange(each.Item1.FirstOrder.Value.Error.Value, 0.001, 0.03);
            Assert.Equal(each.Item2, each.Item1.FirstOrder.Value.Value, 4 * each.Item1.FirstOrder.Value.Error.Value);
        });
    }

    [Theory]
    [InlineData("rnu c.toml", "Did you mean \"run\"?")]
    [InlineData("run c.toml -o results", "Did you mean \"--out\"?")]
    [InlineData("run c.toml results", "--out results")]
    [InlineData("c.toml", "chemotaxis run c.toml")]
    [InlineData("status", "needs DIR")]
    public void A_slip_on_the_command_line_gets_one_sentence(string line, string advice)
    {
        var root = ToolCommand.Create();
        Assert.Contains(advice, UsageErrors.Explain(root, line.Split(' '), root.Parse(line)));
    }

    [Theory]
    [InlineData("angle = 90", "radians")]
    [InlineData("range = 24", "micrometres")]
    [InlineData("spacing = 20", "no cell touches")]
    public void A_value_in_laboratory_units_without_its_unit_gets_a_warning(string setting, string words) =>
        Assert.Contains(words, Assert.Single(Make.Campaign($"[model]\n{setting}").Warnings));

    [Fact]
    public void Every_template_survives_a_change_of_preset() =>
        Assert.All(["sweep", "points", "design", "precision"], name =>
        {
            var text = Templates.Text(name, withSchema: false).Replace("preset = \"rigid\"", "preset = \"nonrigid\"");
            Assert.All(Make.Campaign(text).Points, each =>
                Assert.True(each.Point[Parameters.BurnIn] < each.Point[Parameters.Duration])
            );
        });
}
