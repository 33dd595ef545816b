using Chemotaxis.Coordinator;

namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Processes))]
public class SharedDiskTests : Sandbox
{
    private const string Small = "replicates = 4\n" + Make.Tiny + "[output]\ntracks = 2";

    [Theory, InlineData(0), InlineData(FaultyDisk.NoLocks)]
    public void Without_working_locks_a_live_run_is_seen_and_a_second_is_kept_out(int lockError)
    {
        var disk = FaultyDisk.WithLocksGiving(lockError);
        var run = Start(ToolPath, RunArguments("out", Make.Mixed(100_000), "--threads", "1"), disk);
        WaitFor("out", status => status.Done > 0);
        Assert.StartsWith("running", Start(ToolPath, ["status", "out"], disk).Exits().Output);
        Start(ToolPath, ["verify", "out"], disk).Fails(2, "in use");
        Start(ToolPath, ["verify", "out", "--repair"], disk).Fails(2, "in use");
        Start(ToolPath, ["run", "out.toml", "--out", "out"], disk).Fails(2, "in use");
        Assert.False(run.HasExited);
        run.Kill();
        Start(ToolPath, RunArguments("out", Make.Mixed(4)), disk).Exits();
        Start(ToolPath, ["verify", "out"], disk).Exits();
    }

    [Fact]
    public async Task A_holder_on_another_host_is_alive_while_its_heartbeat_moves_and_is_fenced_off_after()
    {
        var work = Directory.CreateDirectory(PathOf("out/state/work-1")).FullName;
        var remote = Heartbeat.OfThisProcess(Folder("out")) with { Host = "elsewhere" };
        remote.WriteNextBeat(work);
        await using (new Timer(_ => remote.WriteNextBeat(work), null, 0, 200))
        {
            Assert.True(Holder.IsLive(Folder("out")));
            Assert.Null(FolderLease.TryTake(Folder("out")));
        }
        File.SetLastWriteTimeUtc(Path.Combine(work, Heartbeat.FileName), DateTime.UtcNow.AddHours(-1));
        using var successor = FolderLease.Take(Folder("out"));
        Assert.True(successor.WasSeized);
        Assert.ThrowsAny<IOException>(() => remote.WriteNextBeat(work));
    }

    [Fact]
    public void One_error_in_reading_costs_neither_the_keys_nor_a_checkpoint()
    {
        string[] listening = ["--listen", "127.0.0.1:0"];
        Run("out", Small, listening).Exits();
        var keys = File.ReadAllBytes(Folder("out").Keys);
        Start(ToolPath, RunArguments("out", Small, listening), FaultyDisk.Failing("read", "keys.json"))
            .Fails(1, "keys.json");
        Assert.Equal(keys, File.ReadAllBytes(Folder("out").Keys));

        CopyFolder(Repository.PathOf("tests/Fixtures/format-1/interrupted"), "old");
        Start(
                ToolPath,
                ["run", "old/campaign.toml", "--out", "old"],
                FaultyDisk.Failing("read", "checkpoint-", error: FaultyDisk.Stale)
            )
            .Fails(1, "Stale");
        Assert.NotEmpty(CheckpointStore.Stamps(Holder.LatestWorkFolder(Folder("old"))));
    }

    [Theory, InlineData("status.json", true), InlineData("summary.parquet", false)]
    public void A_reader_that_keeps_a_file_from_being_replaced_does_not_end_the_run(string file, bool forEver)
    {
        Start(
                ToolPath,
                RunArguments("out", Small),
                FaultyDisk.Failing("rename", file, error: FaultyDisk.Busy, lasts: forEver)
            )
            .Exits()
            .Says("[fault]");
        Assert.StartsWith("finished: 4 of 4", Tool("status", "out").Exits().Output);
    }

    [Fact]
    public void A_table_on_another_disk_never_shows_a_cut_file()
    {
        Assert.SkipUnless(Directory.Exists("/dev/shm"), "There is no second file system.");
        var elsewhere = Directory.CreateDirectory($"/dev/shm/chemotaxis-{Guid.NewGuid():N}");
        try
        {
            Directory.CreateDirectory(PathOf("out"));
            Directory.CreateSymbolicLink(PathOf("out/tracks"), elsewhere.FullName);
            Start(
                    ToolPath,
                    RunArguments("out", Small),
                    FaultyDisk.Failing("flush", elsewhere.Name, error: FaultyDisk.Quota)
                )
                .Fails(1, "quota");
            Assert.Empty(elsewhere.GetFiles());
            Assert.Equal(0, Run("out", Small).Exits()["computed"]);
            Run("clean", Small).Exits();
            AssertSameResults("clean", "out");
        }
        finally
        {
            elsewhere.Delete(recursive: true);
        }
        Tool("verify", "out", "--repair").Fails(1, "Mount its disk");
    }

    [Fact]
    public void A_file_that_was_cut_before_it_was_hashed_is_not_called_sound()
    {
        Run("out", Small).Exits();
        var whole = Folder("out").FilesOf(Tables.Tracks.Table)[0];
        File.WriteAllBytes(PathOf("cut"), File.ReadAllBytes(whole)[..500]);
        var cut = new PartFile(Tables.Tracks.Table, PartFile.NameFor(2, PathOf("cut")), 500);
        File.Move(PathOf("cut"), cut.PathIn(Folder("out")));
        using (var lease = FolderLease.Take(Folder("out")))
        using (var journal = FolderSetup.OpenJournal(lease, Folder("out").Open(), null, new(_ => { })))
            journal.Record([JournalState.Adding(new(2, [cut], []))], default);
        Tool("verify", "out").Fails(1, $"{cut.Name} is damaged");
    }

    [Fact]
    public void A_colleague_in_the_group_can_extend_a_folder_and_anyone_can_verify_it()
    {
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Only root can act as two users.");
        // The test's own files may lie where the other user cannot read.
        CopyFolder(Path.GetDirectoryName(ToolPath), "tool");
        Start("chmod", ["-R", "a+rwX", "."]).Exits();
        Child As(int user, int group, params string[] arguments) =>
            Start(
                Repository.Need("setpriv"),
                [
                    "--reuid",
                    $"{user}",
                    "--regid",
                    $"{group}",
                    "--clear-groups",
                    "sh",
                    "-c",
                    "umask 002; exec tool/chemotaxis \"$@\"",
                    "-",
                    .. arguments,
                ],
                ("HOME", Root)
            );

        As(61001, 61000, RunArguments("out", Small, "--listen", "127.0.0.1:0")).Exits();
        var keys = File.ReadAllBytes(Folder("out").Keys);
        Assert.Equal(
            1,
            As(61002, 61000, RunArguments("out", Small.Replace("= 4", "= 5"), "--listen", "127.0.0.1:0")).Exits()[
                "computed"
            ]
        );
        Assert.Equal(keys, File.ReadAllBytes(Folder("out").Keys));
        Assert.Equal(5, As(61003, 61003, "verify", "out", "--json").Exits()["trajectories"]);
    }
}
