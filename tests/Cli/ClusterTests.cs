using Chemotaxis.Protocol;

namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Processes))]
public class ClusterTests : Sandbox
{
    private readonly string[] listening = ["--threads", "0", "--listen", $"127.0.0.1:{FreePort()}"];

    [Fact]
    public void Many_brief_points_travel_in_bundles_and_give_the_same_rows()
    {
        const string design =
            "replicates = 1\n[model]\ncells = 1\ndt = 0.05\nduration = 0.1\n[sweep]\nsigma = { from = 1, to = 2, "
            + "count = 5000 }";
        Run("local", design, "--threads", "1").Exits();
        var spread = Run("spread", design, "--threads", "0", "--listen", "127.0.0.1:0").Says("Listening");
        Tool("node", "--join", "spread", "--threads", "2");
        Assert.Equal(5000, spread.Exits()["computed"]);
        AssertSameResults("local", "spread");
    }

    [Fact]
    public void Nodes_and_coordinator_may_die_freeze_and_return()
    {
        var replicates = Pace.Replicates(seconds: 9);
        var campaign = Make.Mixed(replicates);
        Run("clean", campaign).Exits();
        var (killed, frozen) = (Node("out").Says("no join file"), Node("out"));
        var coordinator = Run("out", campaign, listening);
        WaitFor("out", status => status.Nodes.Count(node => node.Rate > 0) == 2);
        Assert.All([Folder("out").Join, Folder("out").Keys], path =>
            Assert.True(
                OperatingSystem.IsWindows()
                    || File.GetUnixFileMode(path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)
            )
        );
        killed.Kill();
        frozen.Signal("STOP");
        WaitFor("out", status => status.Nodes.All(node => node.State == "unreachable"));

        // As on another machine, this node cannot see the folder. Only the coordinator's farewell tells it of the end.
        File.WriteAllBytes(
            PathOf("copy.json"),
            (JoinFile.Parse(File.ReadAllBytes(Folder("out").Join)) with { Original = "" }).ToBytes()
        );
        var late = Node("copy.json");
        WaitFor("out", status => status.Nodes.Any(node => node.Rate > 0));
        coordinator.Kill();
        Assert.InRange(Run("out", campaign, listening).Exits()["computed"], 1, 5 * replicates - 1);
        late.Exits();
        frozen.Signal("CONT").Exits();
        AssertSameResults("clean", "out");
    }

    [Fact]
    public void A_trajectory_outlives_every_process_that_works_on_it()
    {
        // Its checkpoints are larger than a network frame, and its rows larger than a chunk.
        const string model = "replicates = 1\n[model]\ncells = 2000\ngradient = 0.001\n";
        var tenths = Pace.Times(model + "duration = 0.1", seconds: 7);
        var campaign =
            model + $"duration = {tenths / 10.0}\nsample_every = {tenths / 1000.0}\n[output]\ncells = 1\ntracks = 1";
        Run("clean", campaign).Exits();
        long Saved() =>
            Holder.LatestWorkFolder(Folder("out")) is { } work
                ? Damage.OrNull(() =>
                    Directory
                        .GetFiles(work, "*.rows")
                        .Select(path => (object)new FileInfo(path).Length)
                        .FirstOrDefault()
                ) as long?
                    ?? 0
                : 0;
        void WaitForMore()
        {
            var before = Saved();
            Wait.Until(() => Saved() > before + 400_000);
        }

        var local = Run("out", campaign, "--checkpoint-every", "0.1");
        WaitForMore();
        local.Kill();
        var coordinator = Run("out", campaign, listening);
        var leaving = Node("out");
        WaitForMore();
        leaving.Signal("TERM").Exits(143);
        coordinator.Says("left.");
        WaitFor("out", status => status.Nodes.All(node => !node.IsPresent));
        var savedShare = Saved() / (101 * 2000 * 64.0);
        var narrow = Start(ToolPath, ["node", "--join", "out", "--threads", "1"], ("DOTNET_MaxVectorTBitWidth", "128"));
        // Its first word of progress already includes what the others did.
        WaitFor("out", status => status.Nodes.Any(node => node.Rate > 0));
        Assert.InRange(RunStatus.Read(Folder("out")).Fraction, 0.9 * savedShare, 1);
        coordinator.Exits();
        narrow.Exits();
        AssertSameResults("clean", "out");
    }

    [Fact]
    public void A_node_that_cannot_take_part_says_why_and_harms_nobody()
    {
        var coordinator = Run("out", "replicates = 4\n" + Make.Tiny, listening).Says("Listening");
        var (join, others) = (JoinFile.Parse(File.ReadAllBytes(Folder("out").Join)), FolderKeys.Generate());
        Child With(JoinFile changed, params string[] options)
        {
            File.WriteAllBytes(PathOf("changed.json"), (changed with { Original = "" }).ToBytes());
            return Node("changed.json", options);
        }
        With(join with { Authority = others.Authority, NodeKey = others.Node })
            .Fails(1, "another campaign", "join.json");
        With(join with { NodeKey = others.Node }).Fails(2, "keys");
        With(join with { NumericsVersion = 99 }).Fails(1, "numerics version", "same release");
        With(join with { Port = FreePort() }, "--wait", "1").Fails(1, "Cannot reach", "--wait");
        With(join, "--port", $"{join.Port}").Fails(1, "taken");
        Run("second", Make.Tiny, listening).Fails(1, "Cannot listen");

        var node = With(join).Exits();
        coordinator.Exits();
        Assert.DoesNotContain(Convert.ToBase64String(join.NodeKey)[100..140], coordinator.Error + node.Error);
    }

    [Fact]
    public void A_copy_from_before_the_campaign_was_extended_does_not_pass_a_lost_coordinator_off_as_done()
    {
        var coordinator = Run("out", Make.Mixed(100_000), listening).Says("Listening");
        var join = JoinFile.Parse(File.ReadAllBytes(Folder("out").Join));
        File.WriteAllBytes(PathOf("old.json"), (join with { Finished = true, Original = "" }).ToBytes());
        var node = Node("old.json", "--wait", "2").Says("Joined");
        coordinator.Signal("TERM").Exits(143);
        node.Fails(1, "Gave up");
    }

    [Fact]
    public void A_node_that_is_still_joining_when_the_campaign_ends_goes_home_without_complaint()
    {
        Run("out", "replicates = 4\n" + Make.Tiny, listening).Says("Listening");
        // Called by another name than its own, the coordinator answers the probe but never the greeting.
        var join = JoinFile.Parse(File.ReadAllBytes(Folder("out").Join)) with
        {
            Host = "localhost",
            Original = PathOf("original.json"),
        };
        File.WriteAllBytes(PathOf("copy.json"), join.ToBytes());
        File.WriteAllBytes(join.Original, join.ToBytes());
        var node = Node("copy.json", "--verbose").Says("Remoting started");
        File.WriteAllBytes(join.Original, (join with { Finished = true }).ToBytes());
        Assert.DoesNotContain("Waiting", node.Exits().Says("The campaign is done").Error);
    }

    [Fact]
    public void A_standby_takes_over_from_a_dead_primary_and_from_a_frozen_one()
    {
        var campaign = Make.Mixed(Pace.Replicates(seconds: 5));
        Run("clean", campaign).Exits();
        var primary = Run("out", campaign, listening).Says("Listening");
        var first = Run("out", campaign, [.. listening, "--standby"]).Says("Standing by");
        primary.Kill();
        first.Says("Listening");

        var node = Node("out");
        Child[] rivals =
        [
            Run("out", campaign, [.. listening, "--standby"]),
            Run("out", campaign, [.. listening, "--standby"]),
        ];
        WaitFor("out", status => status.Done > 0);
        first.Signal("STOP");
        Wait.Until(() => rivals.Any(rival => rival.Error.Contains("Listening")));
        first.Signal("CONT").Fails(1, "taken over");
        Assert.Single(rivals, rival => rival.Exits().Error.Contains("has not moved"));
        node.Exits();
        AssertSameResults("clean", "out");
        Tool("verify", "out").Exits();
    }

    [Fact]
    public void The_journal_can_live_in_PostgreSQL_and_ride_out_an_outage()
    {
        using var server = new Postgres();
        var campaign = Make.Mixed(Pace.Replicates(seconds: 4));
        Run("clean", campaign).Exits();
        var run = Start(
            ToolPath,
            RunArguments("out", campaign, "--threads", "1", "--verbose"),
            ("CHEMOTAXIS_JOURNAL", server.Connection)
        );
        WaitFor("out", status => status.Done > 0);
        // Frozen, it cannot finish while the server is going down.
        run.Signal("STOP");
        server.Stop();
        run.Signal("CONT").Says("Trying again");
        Assert.Empty(Folder("out").FilesOf(Tables.Trajectories));
        server.Start();
        run.Exits().Says("is back");
        AssertSameResults("clean", "out");
        Assert.False(File.Exists(Folder("out").Journal));
        Assert.Equal(
            (long)Folder("out").FilesOf(Tables.Trajectories).Count,
            server.Execute("select count(*) from journal where manifest = 'PartAdded/1'")
        );

        Assert.Equal(0, Run("out", campaign, "--journal", server.Url).Exits()["computed"]);
        server.Execute(
            "update journal set message = set_byte(message, 20, 255 - get_byte(message, "
                + "20)) where manifest = 'PartAdded/1'"
        );
        Tool("verify", "out", "--journal", server.Connection).Fails(1, "damaged");
        Tool("verify", "out", "--journal", server.Connection, "--repair").Exits();
        Assert.Equal(0, Run("out", campaign, "--journal", server.Connection).Exits()["computed"]);
        var refused = Run("out", campaign, "--journal", server.Connection.Replace("pa$$", "wrong"))
            .Fails(1, "password");
        Run("out", campaign, "--standby", "--journal", server.Connection.Replace("pa$$", "wrong")).Fails(1, "password");
        var malformed = Run("out", campaign, "--journal", "Hots=x;s3cr3t").Fails(2, "--journal");
        Assert.All(
            Directory
                .GetFiles(PathOf("out"), "*", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
                .Concat([run.Error, refused.Error, malformed.Error]),
            text => Assert.DoesNotContain("s3cr3t", text)
        );
    }

    [Fact]
    public void A_node_on_a_fixed_port_joins_once_though_an_earlier_one_had_that_port()
    {
        var port = $"{FreePort()}";
        Run("out", Make.Mixed(100_000), listening);
        var first = Node("out", "--port", port);
        WaitFor("out", status => status.Done > 0);
        first.Kill();
        var second = Node("out", "--port", port, "--verbose").Says("Welcome from");
        WaitFor("out", status =>
            status.Nodes.Any(node => node.Name.EndsWith($"/{second.Id}", StringComparison.Ordinal) && node.Rate > 0)
        );
        second.Signal("TERM").Exits(143);
        Assert.Equal(2, second.Error.Split("Joined ").Length);
    }

    private Child Node(string join, params string[] options) =>
        Tool(["node", "--join", join, "--threads", "1", .. options]);
}
