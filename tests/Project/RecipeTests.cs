namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Commands))]
public class RecipeTests : Sandbox
{
    private static string Campaign(int replicates) =>
        $"replicates = {replicates}\n[model]\nduration = 0.5\n[sweep]\ncells = [2, 7]\nbeta = [10, 20]";

    [Theory]
    [InlineData("duckdb", "duckdb.sql")]
    [InlineData("node", "with_polars.mjs")]
    [InlineData("/usr/bin/python3", "with_pandas.py")]
    [InlineData("Rscript", "with_r.R")]
    public void A_recipe_finds_the_means_of_the_summary_while_a_run_extends_the_folder(string program, string recipe)
    {
        var path = Repository.PathOf($"examples/recipes/{recipe}");
        var interpreter = program == "duckdb" ? null : Repository.Need(program);
        Assert.SkipWhen(
            program == "node" && !Directory.Exists(Repository.PathOf("examples/recipes/node_modules")),
            "npm install has not been run in examples/recipes."
        );
        Assert.SkipWhen(
            recipe.Contains("pandas") && !Directory.Exists("/usr/lib/python3/dist-packages/pandas"),
            "pandas is not installed."
        );
        Run("out", Campaign(20).Replace("[10, 20]", "[5, 10, 20]")).Exits();
        Run("out", Campaign(50)).Exits();
        var expected = Summary
            .Read(Folder("out"))
            .Where(row => row.IsCurrent)
            .OrderBy(row => row.Point.Id, StringComparer.Ordinal)
            .Select(row => $"{row.Point.Id} {row.Point.Cells} 50 {row[Statistic.VxDrift].Value.Value:F10}");
        Run("out", Campaign(100_000), "--threads", "0", "--listen", "127.0.0.1:0");
        WaitFor("out", status => status.State == "running" && status.Trajectories >= 100_000);

        var rows = interpreter is null
            ? Duck.Query($"set file_search_path = '{PathOf("out")}'; {File.ReadAllText(path)}")
            : Start(interpreter, [path, "out"])
                .Exits()
                .Output.Trim()
                .Split('\n')
                .Skip(1)
                .Select(object[] (line) => line.Split(','));
        Assert.Equal(expected, rows.Select(row => $"{row[0]} {row[1]} {row[2]} {Convert.ToDouble(row[3]):F10}"));
    }

    [Fact]
    public void The_notebook_runs_a_campaign_and_plots_it()
    {
        Assert.SkipUnless(Directory.Exists("/usr/lib/python3/dist-packages/nbconvert"), "nbconvert is not installed.");
        File.Copy(Repository.PathOf("examples/recipes/notebook.ipynb"), PathOf("notebook.ipynb"));
        // The kernel is started as "python3", which must be the one that has the packages.
        var path = $"{Path.GetDirectoryName(ToolPath)}:/usr/bin:{Environment.GetEnvironmentVariable("PATH")}";
        Start(
                "/usr/bin/python3",
                ["-m", "nbconvert", "--execute", "--to", "notebook", "--inplace", "notebook.ipynb"],
                ("PATH", path)
            )
            .Exits();
        Assert.Contains("image/png", File.ReadAllText(PathOf("notebook.ipynb")));
        Assert.Equal(8, Summary.Read(Folder("results")).Count);
    }

    [Fact]
    public void The_Snakemake_workflow_runs_a_campaign_and_reads_it()
    {
        CopyFolder(Repository.PathOf("examples/snakemake"), ".");
        Start(Repository.Need("snakemake"), ["--cores", "2"]).Exits();
        Assert.Equal("19\n", File.ReadAllText(PathOf("smallest.txt")));
    }

    [Fact]
    public void The_library_example_runs_its_own_force_law()
    {
        var lines = Start(Path.Combine(AppContext.BaseDirectory, "CustomForce"), []).Exits().Output.Trim().Split('\n');
        double[] velocities = [.. lines.Select(line => double.Parse(line.Split(' ')[^1]))];
        // A tension of βτ = 20 strains the two bonds by 0.008 and 0.0835, and the polarities follow with a lag of τ.
        var followed = 1 - (1 - Math.Exp(-2)) / 2;
        Assert.Equal(1 + 0.008 * followed, velocities[1] / velocities[0], 0.001);
        Assert.Equal(1 + 0.0835 * followed, velocities[2] / velocities[0], 0.002);
    }
}
