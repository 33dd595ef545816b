using Chemotaxis.Coordinator;

namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Commands))]
public class VerifyTests : Sandbox
{
    private static string Campaign(int replicates) =>
        $"replicates = {replicates}\n[model]\nduration = 0.1\n[sweep]\ncells = [2, 3]\n[output]\ntracks = 3\ncells = 1";

    [Fact]
    public void Damage_is_found_and_a_repair_recomputes_only_what_was_lost()
    {
        // Two parts: replicates 0 to 9 with their tracks and cells, and 10 to 29.
        Run("clean", Campaign(10)).Exits();
        Run("clean", Campaign(30)).Exits();
        Assert.Contains("Sound: 60 trajectories", Tool("verify", "clean").Exits().Output);
        static string Part(string folder, string table, int index) =>
            Directory.GetFiles($"{folder}/{table}").Order().ElementAt(index);
        Run("other", "seed = 2\n" + Campaign(30).Replace("[2, 3]", "[2, 4]")).Exits();
        var foreign = Part(PathOf("other"), "trajectories", 0);
        (string Finding, int Lost, Action<string> Damage)[] cases =
        [
            ("is damaged", 40, folder => Flip(Part(folder, "trajectories", 1))),
            ("is missing", 20, folder => File.Delete(Part(folder, "trajectories", 0))),
            ("is damaged", 6, folder => Flip(Part(folder, "tracks", 0))),
            ("journal", 0, folder => File.WriteAllText($"{folder}/state/journal.db", new('x', 9000))),
            ("summary.parquet is damaged", 0, folder =>
                File.WriteAllBytes($"{folder}/summary.parquet", File.ReadAllBytes($"{folder}/summary.parquet")[..900])
            ),
            ("not one of this folder's files", 0, folder =>
                File.Copy(Part(folder, "trajectories", 0), $"{folder}/trajectories/copy.parquet")
            ),
            ("not one of this folder's files", 0, folder =>
                File.Copy(foreign, $"{folder}/trajectories/{Path.GetFileName(foreign)}")
            ),
            ("another seed", 0, folder =>
                File.Copy(Folder("other").Summary, $"{folder}/summary.parquet", overwrite: true)
            ),
            ("another seed", 0, folder =>
                File.Copy(Folder("other").ManifestFile, $"{folder}/state/folder.json", overwrite: true)
            ),
            ("another seed", 0, folder =>
            {
                Directory.Delete($"{folder}/state", recursive: true);
                File.Copy(Folder("other").Points, $"{folder}/points.parquet", overwrite: true);
            }),
            ("another seed", 0, folder =>
            {
                File.Copy(Folder("other").ManifestFile, $"{folder}/state/folder.json", overwrite: true);
                File.Delete($"{folder}/points.parquet");
                File.Delete($"{folder}/summary.parquet");
            }),
            ("another seed", 0, folder =>
            {
                foreach (var path in Directory.GetFiles(PathOf("other")))
                    File.Copy(path, $"{folder}/{Path.GetFileName(path)}", overwrite: true);
            }),
            ("folder.json is missing or damaged", 0, folder =>
                Edit($"{folder}/state/folder.json", "\"seed\":1", "\"seed\":3")
            ),
            ("is missing", 40, folder =>
            {
                Edit($"{folder}/state/folder.json", "\"uses_postgres\":false", "\"uses_postgres\":true");
                File.Delete(Part(folder, "trajectories", 1));
            }),
            ("is missing", 2, folder =>
            {
                Directory.Delete($"{folder}/state", recursive: true);
                File.Delete($"{folder}/points.parquet");
                File.Delete(Part(folder, "cells", 0));
            }),
        ];
        foreach (var (index, (finding, lost, damage)) in cases.Index())
        {
            var name = $"case{index}";
            CopyFolder("clean", name);
            damage(PathOf(name));
            Assert.Contains(finding, string.Concat(Verify(name, repair: false).Problems));
            Assert.Equal(60 - lost, Verify(name, repair: true).Trajectories);
            Assert.Empty(Verify(name, repair: false).Problems);
            Assert.Equal(lost, Run(name, Campaign(30)).Exits()["computed"]);
            AssertSameResults("clean", name);
        }
    }

    [Fact]
    public void A_run_names_the_repair_for_damage_and_does_without_a_lost_state_folder()
    {
        Run("out", Campaign(10)).Exits();
        File.WriteAllText(Folder("out").Journal, new('x', 9000));
        Run("out", Campaign(10)).Fails(1, "journal", "--repair");
        Directory.Delete(Folder("out").State, recursive: true);
        Assert.Equal(2, Run("out", Campaign(11)).Exits()["computed"]);
        File.Delete(Folder("out").FilesOf(Tables.Tracks.Table).Single());
        Run("out", Campaign(11)).Fails(1, "is missing", "--repair");
        Tool("verify", "out", "--journal", $"Host=127.0.0.1;Port={FreePort()}").Fails(1, "is missing");
        Assert.Equal(16, Tool("verify", "out", "--repair", "--json").Exits()["trajectories"]);
    }

    private Verdict Verify(string name, bool repair)
    {
        var verifier = new Verifier(Folder(name), null, new(_ => { }), () =>
            Make.Campaign(File.ReadAllText(Folder(name).Campaign))
        );
        using var lease = repair ? FolderLease.Take(Folder(name)) : null;
        return repair ? verifier.Repair(lease, default) : verifier.Check(default);
    }

    private static void Edit(string path, string from, string to) =>
        File.WriteAllText(path, File.ReadAllText(path).Replace(from, to));

    private static void Flip(string path)
    {
        var content = File.ReadAllBytes(path);
        content[content.Length / 4] ^= 1;
        File.WriteAllBytes(path, content);
    }
}
