namespace Chemotaxis.Tests;

/// <summary>Folders that follow a study: other points, more output, and merging.</summary>
[Collection(nameof(Commands))]
public class GrowthTests : Sandbox
{
    private const string Wide = """
        [output]
        tracks = 5
        cells = 1
        analyses = ["fragment_sizes", "observables_in_time"]
        [observables]
        contacts = "sum(1)"
        height = "y"
        """;

    private const string Narrow = """
        [output]
        tracks = 2
        analyses = ["observables_in_time"]
        [observables]
        height = "y"
        """;

    private static string Sweep(int replicates, string cells, string output = "") =>
        $"replicates = {replicates}\n[model]\npreset = 'nonrigid'\nduration = 1\n[sweep]\ncells = [{cells}]\n{output}";

    [Fact]
    public void More_output_is_computed_for_the_current_points_alone_and_ends_as_a_fresh_run()
    {
        Run("out", Sweep(8, "2, 3, 4", Narrow)).Exits();
        Assert.Equal(2 * 12, Run("out", Sweep(12, "2, 3", Wide)).Exits().Says("would add 1 point")["computed"]);
        Assert.Equal(
            "4",
            $"{Duck.Query($"select cells from '{Folder("out").Summary}' where current = 0").Single()[0]}"
        );

        // Asking for less records less, and asking for more again makes up for it.
        Assert.Equal(2, Run("out", Sweep(13, "2, 3")).Exits()["computed"]);
        Assert.Equal(1, Duck.Number($"select count(height) from '{Folder("out").Summary}'"));
        Assert.Equal(2 + 13, Run("out", Sweep(13, "2, 3, 4", Wide)).Exits()["computed"]);
        Run("fresh", Sweep(13, "2, 3, 4", Wide)).Exits();
        AssertSameResults("fresh", "out");
        Tool("verify", "out").Exits();

        Directory.Delete(Folder("out").State, recursive: true);
        Assert.Equal(0, Run("out", Sweep(13, "2, 3, 4", Wide)).Exits()["computed"]);
        Run("out", Sweep(13, "2", Wide.Replace("sum(1)", "sum(2)"))).Fails(2, "contacts", "sum(1)");
        Run("out", Sweep(13, "2", "[parameters]\nheight = 1")).Fails(2, "both a parameter and an observable");
    }

    [Theory, Slow]
    [InlineData("trajectories")]
    [InlineData("cells")]
    [InlineData("tracks")]
    public void A_folder_with_added_output_is_repaired(string table)
    {
        Run("out", Sweep(8, "2, 3", Narrow)).Exits();
        Run("out", Sweep(12, "2, 3", Wide)).Exits();
        var whole = Duck.Digest(PathOf("out"));
        File.Delete(Folder("out").FilesOf(Tables.Named(table))[0]);
        Tool("verify", "out").Exits(1);
        Tool("verify", "out", "--repair").Exits();
        Run("out", Sweep(12, "2, 3", Wide)).Exits();
        Assert.Equal(whole, Duck.Digest(PathOf("out")));
    }

    [Fact, Slow]
    public void A_run_that_is_killed_while_it_adds_output_resumes()
    {
        var wide = Sweep(1500, "19", "[observables]\ncontacts = 'sum(1)'").Replace("duration = 1", "duration = 4");
        Run("out", wide.Split("[observables]")[0]).Exits();
        var adding = Run("out", wide, "--threads", "1").Says("again");
        WaitFor("out", status => status is { State: RunStatus.Running, Done: > 100 });
        adding.Kill();
        Assert.InRange(Run("out", wide).Exits()["computed"], 0, 1499);
        Run("fresh", wide).Exits();
        AssertSameResults("fresh", "out");
        Assert.False(Directory.Exists(Folder("out").Backfills));
    }

    [Fact]
    public void A_merge_is_the_union_in_few_files_and_leaves_its_sources_alone()
    {
        Run("a", Sweep(6, "2, 3, 9", Narrow)).Exits();
        Run("a", Sweep(10, "2, 3", Wide)).Exits();
        Run("b", Sweep(12, "3, 7", Narrow)).Exits();
        string[] Listing() =>
            [
                .. Directory
                    .GetFiles(PathOf("a"), "*", SearchOption.AllDirectories)
                    .Select(path => $"{path} {File.GetLastWriteTimeUtc(path).Ticks}"),
            ];
        var before = Listing();

        Directory.CreateSymbolicLink(PathOf("both"), Directory.CreateDirectory(PathOf("scratch")).FullName);
        Tool("merge", "b", "a", "--current", "--out", "both").Exits();
        Assert.True(File.Exists(Folder("scratch").Summary));
        Assert.Equal(before, Listing());
        Assert.Equal(2, Folder("both").FilesOf(Tables.Trajectories).Count);
        Tool("verify", "both").Exits();
        Assert.Equal(2 + 2 + 12, Run("both", Sweep(12, "2, 3, 7", Wide)).Exits()["computed"]);
        Run("fresh", Sweep(12, "2, 3, 7", Wide)).Exits();
        AssertSameResults("fresh", "both");

        Tool("merge", "a", "--out", "both").Fails(2, "exists already");
        Tool("merge", "a", "--out", "a/inner").Fails(2, "inside");
        File.Delete(Folder("b").FilesOf(Tables.Tracks.Table)[0]);
        Tool("merge", "a", "b", "--out", "none").Fails(1, "missing");
        Assert.Empty(Directory.GetDirectories(Root, "*none*"));
    }
}
