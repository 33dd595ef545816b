namespace Chemotaxis.Tests;

/// <summary>What people do to folders, and how every command then sees them.</summary>
[Slow, Collection(nameof(Commands))]
public class FolderViewTests : Sandbox
{
    private static string Sweep(int replicates, string cells) =>
        $"replicates = {replicates}\n[model]\nduration = 0.1\n[sweep]\ncells = [{cells}]\n[output]\ntracks = 3";

    [Fact]
    public void A_purged_file_is_named_by_every_command_even_without_the_state_folder()
    {
        Run("out", Sweep(4, "2")).Exits();
        Run("out", Sweep(6, "2")).Exits();
        Directory.Delete(Folder("out").State, recursive: true);
        Assert.StartsWith("finished: 6 of 6", Tool("status", "out").Exits().Output);

        var purged = Folder("out").FilesOf(Tables.Trajectories)[1];
        File.Delete(purged);
        var name = Path.GetFileName(purged);
        Tool("export", "out", "trajectories").Fails(1, name);
        Tool("plan", "out.toml", "--out", "out").Fails(1, name);
        Run("out", Sweep(6, "2")).Fails(1, name);
        Tool("verify", "out").Fails(1, name);
        Tool("report", "out").Exits().Says(name);
        Assert.Equal(1 + 3 * 3, Lines(Tool("export", "out", "tracks").Exits().Says(name)));
        Assert.StartsWith("stopped: 4 of 6", Tool("status", "out").Exits().Says(name).Output);
    }

    [Fact]
    public void A_Macs_sidecar_files_are_passed_over()
    {
        Run("out", Sweep(4, "2")).Exits();
        foreach (var path in Directory.GetFileSystemEntries(PathOf("out"), "*", SearchOption.AllDirectories))
            File.WriteAllBytes(Path.Combine(Path.GetDirectoryName(path), "._" + Path.GetFileName(path)), [0, 5, 22, 7]);
        Assert.Equal(1 + 4, Lines(Tool("export", "out", "trajectories").Exits()));
        Tool("report", "out").Exits();
        Tool("verify", "out").Exits();
    }

    [Fact]
    public void Whole_parts_that_were_copied_in_count_for_every_command()
    {
        Run("out", Sweep(4, "2")).Exits();
        Run("other", Sweep(4, "3")).Exits();
        CopyTables("other", "out");
        Assert.Equal(1 + 8, Lines(Tool("export", "out", "trajectories").Exits()));
        Run("clean", Sweep(4, "2, 3, 4")).Exits();
        Assert.Equal(8, Tool("plan", "clean.toml", "--out", "out", "--json").Exits()["done"]);
        Assert.Equal(4, Run("out", Sweep(4, "2, 3, 4")).Exits()["computed"]);
        AssertSameResults("clean", "out");
        Tool("verify", "out").Exits();
    }

    [Fact]
    public void A_part_that_repeats_trajectories_is_left_out_until_a_repair_keeps_its_other_rows()
    {
        Run("out", Sweep(4, "2")).Exits();
        Run("clean", Sweep(6, "2, 3")).Exits();
        CopyTables("clean", "out");
        Assert.Equal(1 + 4, Lines(Tool("export", "out", "trajectories").Exits().Says("repeats")));
        Assert.Equal(4, Tool("plan", "clean.toml", "--out", "out", "--json").Exits().Says("repeats")["done"]);
        Assert.Equal(12, Tool("verify", "out", "--repair", "--json").Exits()["trajectories"]);
        Assert.Equal(0, Run("out", Sweep(6, "2, 3")).Exits()["computed"]);
        AssertSameResults("clean", "out");
    }

    [Fact]
    public void A_summary_that_is_lost_or_copied_in_does_not_change_what_readers_see()
    {
        Run("out", Sweep(4, "2")).Exits();
        Run("other", Sweep(8, "2")).Exits();
        CopyTables("other", "out");
        File.Copy(Folder("other").Summary, Folder("out").Summary, overwrite: true);
        Assert.Equal(4, Tool("plan", "other.toml", "--out", "out", "--json").Exits()["done"]);

        File.Delete(Folder("other").Summary);
        File.Delete(Folder("other").AccumulatorCache);
        foreach (var path in Tables.All.SelectMany(Folder("other").FilesOf))
            File.Delete(path);
        Tool("export", "other", "tracks").Fails(1, "is missing");
    }

    private static int Lines(Child child) => child.Output.Count(letter => letter == '\n');

    private void CopyTables(string from, string to)
    {
        foreach (var table in (string[])["tracks", "trajectories"])
            CopyFolder($"{from}/{table}", $"{to}/{table}");
    }
}
