namespace Chemotaxis.Tests;

[Collection(nameof(Commands))]
public class EquationRunTests : Sandbox
{
    private const string Campaign = """
        replicates = 3
        [parameters]
        gain = 2
        [model]
        preset = "nonrigid"
        cells = 3
        duration = 1
        burn_in = 0
        [observables]
        level = "z.x"
        height = "y"
        [output]
        cells = 1
        analyses = ["observables_in_time"]
        [sweep]
        equations = ["none", "S = 1 + x * t\ndz/dt = [gain, cell]"]
        """;

    [Fact]
    public void The_tables_hold_equations_variables_and_observables()
    {
        Run("out", Campaign).Exits();
        var summary = Duck.Query(
            $"select equations, gain, level_last, height is null from '{PathOf("out")}/summary.parquet'"
        );
        Assert.Equal([null, null, null, false], summary[0]);
        Assert.Equal(["S = 1 + x * t\ndz/dt = [gain, cell]", 2.0], summary[1][..2]);
        Assert.Equal(2, (double)summary[1][2], 1e-9);
        Assert.Equal(
            2,
            Duck.Number(
                $"select value from '{PathOf("out")}/variables/*.parquet' where name = 'z.y' and cell = 2 and t = 1"
            ),
            1e-9
        );
        Assert.Equal(9, Duck.Number($"select count(*) from '{PathOf("out")}/observables/*.parquet'"));
        Assert.Contains("level in time", File.ReadAllText(PathOf("out/report.html")));

        Run("again", "replicates = 1\npoints_file = \"out/points.parquet\"").Exits();
        Assert.Equal(
            Summary.Read(Folder("out")).Select(row => row.Point.Id),
            Summary.Read(Folder("again")).Select(row => row.Point.Id)
        );
        Assert.Contains("noise = sigma  # default", Tool("plan", "out.toml").Exits().Output);
    }

    [Fact]
    [Slow]
    public async Task A_replay_draws_the_changing_signal_and_colours_cells_by_a_variable()
    {
        Repository.Need("chromium");
        Run("out", Campaign).Exits();
        var id = Summary.Read(Folder("out"))[1].Point.Id;
        Assert.Contains("bit for bit", Tool("replay", "out", "--point", id, "--out", "film.html").Exits().Output);
        await using var film = await Browser.OpenAsync(PathOf("film.html"));
        Task<int> BlueOfCorner() => film.Page.EvaluateExpressionAsync<int>("pen.getImageData(1590, 10, 1, 1).data[2]");
        var atStart = await BlueOfCorner();
        await film.Page.FocusAsync("#time");
        await film.Page.Keyboard.PressAsync("End");
        Assert.InRange(await BlueOfCorner(), 1, atStart - 10);
        await film.Page.SelectAsync("#colour", "z.y");
        Assert.Equal("blue 0 to orange 2", await film.TextAsync("#scale"));
        Assert.Empty(film.Errors);
    }

    [Fact]
    public void A_trajectory_that_turns_NaN_fails_alone_and_its_cause_is_named()
    {
        var run = Run(
                "out",
                """
                replicates = 16
                [model]
                cells = 1
                duration = 0.2
                equations = "z(0) = normal()\nroot = sqrt(z)\ndrive = [root, 0]"
                """
            )
            .Fails(3, "root turned NaN");
        Assert.InRange(run["failed"], 1, 15);
        Assert.Contains("root turned NaN", File.ReadAllText(PathOf("out/report.html")));
    }

    [Fact]
    public void Plan_warns_of_an_unstable_step_and_theory_declines()
    {
        File.WriteAllText(PathOf("c.toml"), "[model]\nequations = \"dz/dt = 1e5 * (S - z)\"");
        Assert.Contains("would do", Tool("plan", "c.toml").Exits().Error);
        Tool("theory", "--equations", "cil = 1").Fails(2, "only the built-in model");
    }
}
