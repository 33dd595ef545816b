namespace Chemotaxis.Tests;

/// <summary>
/// Folders that earlier releases wrote. They are never regenerated: a new format gets new folders beside them.
/// </summary>
[Collection(nameof(Commands))]
public class FormatTests : Sandbox
{
    [Fact]
    public void A_finished_folder_of_format_1_opens_verifies_and_extends()
    {
        CopyFolder(Repository.PathOf("tests/Fixtures/format-1/finished"), "old");
        var before = Duck.Digest(PathOf("old"));
        Assert.Equal(12, Tool("verify", "old", "--json").Exits()["trajectories"]);
        Assert.Equal(12, Tool("status", "old", "--json").Exits()["done"]);
        Assert.Equal(0, Tool("run", "old/campaign.toml", "--out", "old", "--json").Exits(3)["computed"]);
        // The summary gains columns, and keeps those that it had.
        Assert.Equal(before[..^1], Duck.Digest(PathOf("old"))[..^1]);
        var released = Repository.PathOf("tests/Fixtures/format-1/finished/summary.parquet");
        var columns = string.Join(", ", Duck.Query($"describe from '{released}'").Select(column => $"\"{column[0]}\""));
        Assert.Equal(
            Duck.Query($"select {columns} from '{released}'"),
            Duck.Query($"select {columns} from '{Folder("old").Summary}'")
        );
        Tool("report", "old").Exits();
        string[] later = ["variables", "observables", "observables_in_time", "movies"];
        Assert.All(Export.TableNames.Except(later), table =>
            Assert.NotEmpty(Export.Read(Folder("old"), table, Assert.Fail).First().Columns[0].Texts)
        );

        File.WriteAllText(
            Folder("old").Campaign,
            File.ReadAllText(Folder("old").Campaign).Replace("replicates = 4", "replicates = 5")
        );
        Assert.Equal(3, Tool("run", "old/campaign.toml", "--out", "old", "--json").Exits(3)["computed"]);
    }

    [Fact]
    public void A_folder_of_format_2_opens_verifies_and_extends()
    {
        CopyFolder(Repository.PathOf("tests/Fixtures/format-2/finished"), "old");
        Assert.Equal(4, Tool("verify", "old", "--json").Exits()["trajectories"]);
        Assert.All(["variables", "observables", "observables_in_time"], table =>
            Assert.NotEmpty(Export.Read(Folder("old"), table, Assert.Fail).First().Columns[0].Texts)
        );

        var longer = File.ReadAllText(Folder("old").Campaign).Replace("replicates = 2", "replicates = 3");
        File.WriteAllText(Folder("old").Campaign, longer);
        Assert.Equal(2, Tool("run", "old/campaign.toml", "--out", "old", "--json").Exits()["computed"]);
        Tool("run", "old/campaign.toml", "--out", "new").Exits();
        AssertSameResults("new", "old");
    }

    [Fact]
    [Slow]
    public void An_interrupted_folder_of_format_2_resumes_its_variables()
    {
        CopyFolder(Repository.PathOf("tests/Fixtures/format-2/interrupted"), "old");
        using (var lease = FolderLease.Take(Folder("old")))
        {
            var store = new CheckpointStore(lease, Provenance.Of(lease.Folder.Points), new());
            Assert.True(store.Load(Assert.Single(store.Tiles)).Step > 0);
        }
        Tool("run", "old/campaign.toml", "--out", "old").Exits();
        Tool("run", "old/campaign.toml", "--out", "new").Exits();
        AssertSameResults("new", "old");
    }

    [Fact]
    [Slow]
    public void A_folder_of_format_1_lists_no_parts_and_still_shows_that_one_is_gone()
    {
        CopyFolder(Repository.PathOf("tests/Fixtures/format-1/finished"), "old");
        var purged = Folder("old").FilesOf(Tables.Trajectories)[0];
        foreach (var path in Tables.All.SelectMany(Folder("old").FilesOf))
            File.Delete(path);
        Tool("export", "old", "trajectories").Fails(1, Path.GetFileName(purged));
        Directory.Delete(Folder("old").State, recursive: true);
        Tool("export", "old", "tracks").Fails(1, "counts 12 trajectories");
        Tool("verify", "old").Fails(1, "counts 12 trajectories");
    }

    [Fact]
    [Slow]
    public void An_interrupted_folder_of_format_1_resumes_from_its_spool_and_its_checkpoint()
    {
        CopyFolder(Repository.PathOf("tests/Fixtures/format-1/interrupted"), "old");
        Assert.Equal(3, Tool("verify", "old", "--json").Exits()["trajectories"]);
        using (var lease = FolderLease.Take(Folder("old")))
        {
            var store = new CheckpointStore(lease, Provenance.Of(lease.Folder.Points), new());
            Assert.True(store.Load(Assert.Single(store.Tiles)).Step > 0);
        }
        Assert.Equal(1, Tool("run", "old/campaign.toml", "--out", "old", "--json").Exits()["computed"]);
        Tool("run", "old/campaign.toml", "--out", "new").Exits();
        AssertSameResults("new", "old");
        Tool("verify", "old").Exits();
    }
}
