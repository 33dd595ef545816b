namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Commands))]
public class TerminalTests : Sandbox
{
    [Fact]
    public void A_table_fits_80_columns_by_showing_less()
    {
        File.WriteAllText(
            PathOf("c.toml"),
            "replicates = 4\n[model]\nintegrator = 'stabilized'\nduration = 1\nadhesion = 30\n"
                + "[design]\nmethod = 'sobol'\ncount = 8\nranges = { beta = [1, 60], sigma = [1, 2], s0 = [1, 2], "
                + "tau = [1, 2] }"
        );
        var command = "stty cols 80 rows 50; chemotaxis run c.toml --out out 2>log";
        var shown = Start(
                Repository.Need("script"),
                ["-qec", command, "/dev/null"],
                ("TERM", "xterm"),
                ("NO_COLOR", "1")
            )
            .Exits()
            .Output;
        var lines = System
            .Text.RegularExpressions.Regex.Replace(shown, @"\e\[[0-9;?]*[a-zA-Z]|\e[=>]|\r", "")
            .Split('\n');
        Assert.All(lines, line => Assert.InRange(line.TrimEnd().Length, 0, 80));
        Assert.Equal(8, lines.Count(line => line.Contains('±')));
        Assert.Contains("fragments", lines[0]);
        Assert.Contains("No room for", string.Join(' ', lines.Select(line => line.Trim())));
        Assert.Contains("Clusters broke up", File.ReadAllText(PathOf("log")));
    }
}
