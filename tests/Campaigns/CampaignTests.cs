using System.Text;

namespace Chemotaxis.Tests;

public class CampaignTests
{
    private const string Clean = "seed = 3\nreplicates = 4\n[model]\npreset = \"nonrigid\"\n[sweep]\ncells = [2, 7]\n";

    [Theory]
    [InlineData("[model]\ngradiant = 0.1", 3, "Did you mean \"gradient\"")]
    [InlineData("gradient = 0.1", 2, "under [model]")]
    [InlineData("[model]\nreplicates = 5", 3, "top of the file")]
    [InlineData("[sweeep]\ncells = [1]", 2, "Did you mean \"sweep\"")]
    [InlineData("[model]\ncells = 0", 3, "cells = 0 must be at least 1")]
    [InlineData("[model]\ncells = 2.5", 3, "whole number")]
    [InlineData("[model]\ncells = \"7\"", 3, "cells must be a number")]
    [InlineData("[model]\ncells = [1, 2]", 3, "[sweep]")]
    [InlineData("[model]\ntau = true", 3, "tau must be a number")]
    [InlineData("[model]\nsigma = nan", 3, "finite")]
    [InlineData("[model]\ntau = 1\nTAU = 2", 4, "twice")]
    [InlineData("[model]\ntau = 0,5", 3, "decimal point")]
    [InlineData("[model]\npreset = \"soft\"", 3, "rigid, nonrigid")]
    [InlineData("[model]\nburn_in = 9", 3, "burn_in = 9")]
    [InlineData("[model]\ncells = 37\ndt = 0.01", 4, "largest stable dt is 1.4")]
    [InlineData("[sweep]\nadhesion = [\n500,\n5000]", 5, "unstable")]
    [InlineData("[model]\ntau = 1e-5", 3, "unstable")]
    [InlineData("[model]\nwarren_a = -20", 3, "No point uses warren_a")]
    [InlineData("[model]\nregulates = \"persistence\"\ns0 = 0", 4, "s0")]
    [InlineData("[model]\nshape = \"dimer\"\ncells = 3", 4, "differs")]
    [InlineData("[model]\nshape = \"trimmer\"", 3, "Did you mean \"trimer\"")]
    [InlineData("[model]\nduration = \"3 um\"", 3, "is a time")]
    [InlineData("[sweep]", 2, "empty")]
    [InlineData("[sweep]\nbeta = []", 3, "beta is an empty list")]
    [InlineData("[sweep]\ns0 = { from = 1, to = 2, step = 0 }", 3, "step")]
    [InlineData("[sweep]\ns0 = { from = 2, to = 1, step = 1 }", 3, "never gets")]
    [InlineData("[sweep]\ns0 = { from = 0, to = 1, count = 3, scale = \"log\" }", 3, "zero")]
    [InlineData("[sweep.zip]\ntau = [1, 2]\nsigma = [1]", 4, "equally long")]
    [InlineData("[[points]]\ncells = 2\n[sweep]\ncells = [3]", 5, "c.toml:3")]
    [InlineData("points = []", 2, "no rows")]
    [InlineData("[precision]\nvx_se = 0.1", 2, "max_replicates")]
    [InlineData("[output]\ntracks = -1", 3, "tracks")]
    [InlineData("[output]\nanalyses = [\"pair_angle\"]", 3, "pair_angles")]
    [InlineData("[model]\ncells = 1e9", 3, "limit")]
    [InlineData("[model]\nduration = 1e12", 3, "limit")]
    [InlineData("[model]\ncells = 100000\nspacing = 0.01", 4, "limit")]
    [InlineData("[model]\npreset = 'nonrigid'\ncells = 1000000\nspacing = 0.4", 5, "limit")]
    [InlineData("[[points]]\nreplicates = 9e18", 3, "limit")]
    [InlineData("[sweep]\ns0 = { from = 1, to = 2, step = 1e-300 }", 3, "limit")]
    [InlineData(
        "[sweep]\ns0 = { from = 1, to = 2, count = 100000 }\ntau = { from = 1, to = 2, count = 100000 }",
        4,
        "limit"
    )]
    [InlineData("[[points]]\nreplicates = 1e9\n[sweep]\ns0 = { from = 1, to = 2, count = 11 }", 1, "limit")]
    [InlineData("[model]\nshape = [[[[[[[[[[1]]]]]]]]]]", 3, "limit")]
    [InlineData("[model]\nintegrator = \"stabilized\"\nsample_every = 1e-20", 4, "limit")]
    [InlineData(
        "[sweep]\ns0 = { from = 1, to = 2, count = 11 }\n[precision]\nvx_se = 1\nmax_replicates = 1e9",
        6,
        "limit"
    )]
    public void Bad_input_is_refused_with_its_line_and_cause(string text, int line, string words)
    {
        var message = Assert.Throws<BadInputException>(() => Make.Campaign("replicates = 4\n" + text)).Message;
        Assert.StartsWith($"c.toml:{line}: ", message);
        Assert.Contains(words, message);
    }

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{ a = ")]
    [InlineData("", "a.")]
    public void Endless_nesting_is_refused(string before, string level) =>
        Assert.Contains(
            "limit",
            Assert
                .Throws<BadInputException>(() =>
                    Make.Campaign(before + string.Concat(Enumerable.Repeat(level, 100_000)) + "a = 1")
                )
                .Message
        );

    [Theory]
    [InlineData("adhesion = [600, 2000, 900]\ncells = [19, 2]", "adhesion = 2000, cells = 19")]
    [InlineData("tau = [4e-5, 1e-5]", "tau = 1E-05")]
    public void The_advised_step_holds_for_the_whole_sweep(string sweep, string atFault)
    {
        var said = Assert.Throws<BadInputException>(() => Make.Campaign($"[sweep]\n{sweep}")).Message;
        var advised = double.Parse(
            System.Text.RegularExpressions.Regex.Match(said, @"largest stable dt is (\S+)").Groups[1].Value
        );
        Assert.Contains(atFault, said);
        Make.Campaign($"[model]\ndt = {advised}\n[sweep]\n{sweep}");
        Assert.Throws<BadInputException>(() => Make.Campaign($"[model]\ndt = {1.02 * advised}\n[sweep]\n{sweep}"));
    }

    [Fact]
    public void A_file_as_people_save_it_reads_like_a_clean_one()
    {
        byte[] Marked(Encoding encoding) => [.. encoding.Preamble, .. encoding.GetBytes(Clean)];
        byte[][] variants =
        [
            Marked(new UTF8Encoding(true)),
            Marked(Encoding.Unicode),
            Marked(Encoding.BigEndianUnicode),
            Marked(Encoding.UTF32),
            Encoding.Unicode.GetBytes(Clean),
            Encoding.Latin1.GetBytes("# µm, café\n" + Clean),
            .. new[]
            {
                Clean.Replace("\n", "\r\n"),
                Clean.Replace('\n', '\r'),
                Clean.ToUpperInvariant(),
                Clean.TrimEnd(),
            }.Select(Encoding.UTF8.GetBytes),
        ];
        Assert.All(variants, variant => Assert.Equal(Ids(Make.Campaign(Clean)), Ids(Make.Campaign(variant))));
    }

    [Fact]
    public void Ids_follow_values_and_not_their_spelling()
    {
        static string Id(string text) => Assert.Single(Make.Campaign($"[[points]]\n{text}").Points).Point.Id;
        // Stored folders depend on this very value.
        Assert.Equal("p1bd95190861d5e13", Id("cells = 37"));
        Assert.All(
            [
                "tau = 1.0\ncells = 37.0",
                "cells = 37\nlabel = \"x\"\nreplicates = 3",
                "cells = 37\np0 = -0.0\nfield = \"linear\"\nsaturation = inf",
                "cells = 37\nduration = \"2 h\"\nrange = \"24 µm\"\ndt = \"0.12 s\"\ngradient = \"1.25 /mm\"\nbeta = \"1 um/min^2\"",
            ],
            same => Assert.Equal(Id("cells = 37"), Id(same))
        );
        Assert.NotEqual(Id("gradient = 0"), Id("gradient = 1e-7"));
        Assert.Equal(Id("shape = \"dimer\""), Id("shape = [[0, 0], [\"20 um\", -0.0]]"));
        Assert.NotEqual(Id("shape = [[0, 0], [1, 0]]"), Id("shape = [[0, 0], [1.1, 0]]"));
    }

    [Fact]
    public void Points_are_rows_times_grid_times_zip_with_repeats_merged()
    {
        var campaign = Make.Campaign(
            "replicates = 5\npoints = [{ label = \"springs\" }, { preset = \"nonrigid\" }, { replicates = 9 }]\n"
                + "[sweep]\nadhesion = [100, 200]\n[sweep.zip]\ntau = [1, 2]\nsigma = [3, 4]"
        );
        Assert.Equal(
            ["100 1 3 9 springs", "100 2 4 9 springs", "200 1 3 9 springs", "200 2 4 9 springs", " 1 3 5 ", " 2 4 5 "],
            campaign.Points.Select(each =>
                $"{each.Point["adhesion"]} {each.Point["tau"]} {each.Point["sigma"]} {each.Replicates} {each.Label}"
            )
        );
    }

    [Theory]
    [InlineData("s0", "from = 0.1, to = 0.3, step = 0.1", "0.1 0.2 0.3")]
    [InlineData("s0", "from = 0.3, to = -0.1, step = -0.15", "0.3 0.15 0")]
    [InlineData("s0", "from = 0.1, to = 0.7, count = 4", "0.1 0.3 0.5 0.7")]
    [InlineData("s0", "from = 1e-40, to = 3e-40, step = 1e-40", "1E-40 2E-40 3E-40")]
    [InlineData("s0", "from = 0.001, to = 100, count = 6, scale = \"log\"", "0.001 0.01 0.1 1 10 100")]
    [InlineData("cells", "from = 1, to = 8, count = 7, scale = \"log\"", "1 2 3 4 6 8")]
    [InlineData("tau", "from = \"10 min\", to = \"0.5 h\", step = \"10 min\"", "0.5 1 1.5")]
    [InlineData(
        "tau",
        "from = \"20 s\", to = \"1 min\", step = \"20 s\"",
        "0.0166666666666667 0.0333333333333333 0.05"
    )]
    [InlineData("angle", "from = 0, to = \"180 deg\", step = \"90 deg\"", "0 1.5707963267948966 3.141592653589793")]
    public void Ranges_give_the_values_that_one_would_type(string key, string range, string values) =>
        Assert.Equal(
            values,
            string.Join(' ', Make.Campaign($"[sweep]\n{key} = {{ {range} }}").Points.Select(each => each.Point[key]))
        );

    [Theory]
    [InlineData("[model]\nshape = [[0, 0], [20, 0], [10, 17.3]]", "touch no other")]
    [InlineData("[model]\nshape = [[0, 0], [0.02, 0], [0.01, 0.0173]]", "almost on another")]
    [InlineData("[model]\nsample_every = 7", "single sample")]
    [InlineData("[model]\npreset = \"nonrigid\"\ndt = 0.05", "unstable")]
    [InlineData("points = [{ label = \"control\" }, { label = \"wildtype\" }]", "merged")]
    public void What_is_allowed_but_hardly_meant_gets_a_warning(string text, string words) =>
        Assert.Contains(words, Assert.Single(Make.Campaign(text).Warnings));

    [Fact]
    public void Laboratory_units_follow_the_scales()
    {
        var point = Make.Campaign(
                """
                units = { length = "10 um", time = "0.5 h" }
                model = { tau = "60 min", range = "15 um", angle = "180 deg" }
                """
            )
            .Points[0]
            .Point;
        Assert.Equal([2.0, 1.5, Math.PI], [point["tau"], point["range"], point["angle"]]);
    }

    [Theory]
    [InlineData("sobol", true, true)]
    [InlineData("latin", true, false)]
    [InlineData("random", false, true)]
    public void Designs_are_seeded_stratified_and_extensible(string method, bool isStratified, bool keepsPoints)
    {
        Campaign Design(
            int count,
            int seed = 1,
            string ranges = "s0 = [0, 16], cells = [1, 16], beta = { from = 1, to = 65536, scale = \"log\" }"
        ) => Make.Campaign($"seed = {seed}\n[design]\nmethod = \"{method}\"\ncount = {count}\nranges = {{ {ranges} }}");
        var points = Design(16).Points.Select(each => each.Point).ToList();
        Func<Point, double>[] strata =
        [
            point => point[Parameters.S0],
            point => point.Cells - 1,
            point => Math.Log2(point[Parameters.Beta]),
        ];
        Assert.All(strata, stratum =>
            Assert.Equal(
                isStratified,
                points.Select(point => (int)stratum(point)).Order().SequenceEqual(Enumerable.Range(0, 16))
            )
        );
        Assert.Equal(keepsPoints, Ids(Design(40)).Take(16).SequenceEqual(Ids(Design(16))));
        Assert.Empty(Ids(Design(16)).Intersect(Ids(Design(16, seed: 2))));
        Assert.Equal(Ids(Design(4, 1, "s0 = [1, 2], tau = [1, 2]")), Ids(Design(4, 1, "tau = [1, 2], s0 = [1, 2]")));
    }

    [Fact]
    public void The_Sobol_sequence_is_that_of_SciPy()
    {
        // Point 1000 of scipy.stats.qmc.Sobol(24, scramble=False), times 1024. SciPy counts in Gray code.
        int[] expected =
        [
            225,
            99,
            531,
            693,
            287,
            929,
            47,
            921,
            513,
            71,
            87,
            261,
            165,
            393,
            147,
            379,
            737,
            353,
            1015,
            743,
            535,
            563,
            973,
            553,
        ];
        Assert.Equal(
            expected,
            Enumerable
                .Range(0, expected.Length)
                .Select(dimension => (int)(Sampler.Unscrambled(1000 ^ 1000 >> 1, dimension) >> 22))
        );
        Assert.True(Sampler.SobolDimensions >= Parameters.BuiltIn.Count(parameter => parameter.IsNumber));
    }

    [Fact]
    public void Another_integrator_or_arithmetic_is_suggested_only_where_it_saves_much()
    {
        static string Hint(string model) =>
            Coordinator
                .Plan.Of(Make.Campaign($"replicates = 100000\n[model]\n{model}"), null, Assert.Fail)
                .Forecast.Hint;
        Assert.Contains("stabilized", Hint("cells = 19"));
        Assert.Contains("euler", Hint("integrator = \"stabilized\"\npreset = \"nonrigid\"\nbeta = 5"));
        Assert.Contains("arithmetic = \"mixed\"", Hint("preset = \"nonrigid\"\ncells = 37"));
        Assert.Null(Hint("preset = \"nonrigid\"\ncells = 37\narithmetic = \"mixed\""));
        Assert.Null(Hint("preset = \"nonrigid\"\ncells = 2"));
        Assert.Null(Hint("integrator = \"stabilized\"\ncells = 2"));
    }

    [Theory]
    [InlineData("[2, 91]")]
    [InlineData("[91, 2]")]
    public void The_hint_for_many_points_sees_every_value_of_a_short_axis(string cells)
    {
        var campaign = Make.Campaign(
            $$"""
            replicates = 8
            model = { preset = "nonrigid" }
            sweep = { beta = { from = 1, to = 2, count = 3000 }, cells = {{cells}} }
            """
        );
        Assert.Contains("mixed", Forecast.HintFor(campaign.Points, campaign.Recording));
    }

    private static List<string> Ids(Campaign campaign) =>
        [.. campaign.Points.Select(each => $"{each.Point.Id} {each.Replicates}")];
}
