namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Commands))]
public class TerminalTests : Sandbox
{
    [Fact]
    public void A_table_fits_80_columns_by_showing_less()
    {
        var lines = RunIn80Columns(
            "replicates = 4\n[model]\nintegrator = 'stabilized'\nduration = 1\nadhesion = 30\n"
                + "[design]\nmethod = 'sobol'\ncount = 8\nranges = { beta = [1, 60], sigma = [1, 2], s0 = [1, 2], "
                + "tau = [1, 2] }"
        );
        Assert.All(lines, line => Assert.InRange(line.TrimEnd().Length, 0, 80));
        Assert.Equal(8, lines.Count(line => line.Contains('±')));
        Assert.Contains("fragments", lines[0]);
        Assert.Contains("No room for", string.Join(' ', lines.Select(line => line.Trim())));
        Assert.Contains("Clusters broke up", File.ReadAllText(PathOf("log")));
    }

    [Fact]
    public void It_keeps_the_parameter_that_tells_rows_apart()
    {
        var lines = RunIn80Columns(
            """
            replicates = 4
            model = { duration = 0.1 }
            points = [
              { label = "the first, with a name that is long", s0 = 1.25, gradient = 0.0125, tau = 1.25 },
              { label = "the second", s0 = 2, gradient = 0.1, tau = 2 },
            ]
            sweep = { arithmetic = ["double", "mixed"] }
            """
        );
        Assert.Contains("arithmetic", lines[0]);
        Assert.DoesNotContain("gradient", lines[0]);
    }

    private string[] RunIn80Columns(string campaign)
    {
        File.WriteAllText(PathOf("c.toml"), campaign);
        var command = "stty cols 80 rows 50; chemotaxis run c.toml --out out 2>log";
        var shown = Start(
                Repository.Need("script"),
                ["-qec", command, "/dev/null"],
                ("TERM", "xterm"),
                ("NO_COLOR", "1")
            )
            .Exits()
            .Output;
        return System
            .Text.RegularExpressions.Regex.Replace(shown, @"\e\[[0-9;?]*[a-zA-Z]|\e[=>]|\r", "")
            .Split('\n');
    }
}
