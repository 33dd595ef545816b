using ParquetSharp;

namespace Chemotaxis.Tests;

[Collection(nameof(Processes))]
public class RunTests : Sandbox
{
    [Fact]
    [Slow]
    public void Kills_signals_threads_and_extension_change_no_bit()
    {
        var round = Pace.Replicates(seconds: 2.5);
        var (most, all) = (4 * round, 4 * round + 11);
        Run("clean", Make.Mixed(all)).Exits();
        var (done, replicates) = (0L, 0);
        foreach (var (signal, code) in new[] { ("KILL", 137), ("TERM", 143), ("KILL", 137), ("INT", 130) })
        {
            // Each round brings new work, so that a fast machine does not run out of it.
            replicates += round;
            // A shell's background jobs ignore SIGINT, and so would the tool if the tests were started as one.
            var run = Start(
                "env",
                ["--default-signal=INT", ToolPath, .. RunArguments("cut", Make.Mixed(replicates), "--threads", "1")]
            );
            WaitFor("cut", status =>
                status.State == "running"
                && status.Computed > 0
                && status.Done - status.Computed >= done
                && status.Done > done
                && Holder.IsLive(Folder("cut"))
            );
            run.Signal(signal).Exits(code);
            Duck.AssertNoTrajectoryTwice(PathOf("cut"));
            var status = Tool("status", "cut", "--json").Exits();
            Assert.Equal("stopped", status.Json.GetProperty("state").GetString());
            done = status["done"];
        }
        Assert.InRange(Run("cut", Make.Mixed(most), "--threads", "3").Exits()["computed"], 1, 5 * most - done);
        Assert.Equal(5 * most, Tool("plan", "clean.toml", "--out", "cut", "--json").Exits()["done"]);
        Assert.Equal(5 * 11, Run("cut", Make.Mixed(all)).Exits()["computed"]);
        Assert.Equal(0, Run("cut", Make.Mixed(10)).Exits()["computed"]);
        AssertSameResults("clean", "cut");
    }

    [Fact]
    [Slow]
    public void Vector_width_instruction_set_and_locale_change_no_bit()
    {
        var campaign = Make.Mixed(9)
            .Replace(
                "points = [",
                """
                points = [
                  { cells = 9, duration = 1, field = "exponential", gradient = 0.3, saturation = 3, p0 = 2 },
                  { cells = 9, field = "gaussian", source_y = 4, regulates = "persistence", integrator = "stabilized" },
                  { preset = "nonrigid", cells = 12, duration = 5, arithmetic = "mixed" },
                  { preset = "nonrigid", cells = 75, duration = 5, arithmetic = "mixed" },
                """
            );
        Run("default", campaign).Exits();
        var has256 = System.Runtime.Intrinsics.X86.Avx2.IsSupported;
        (string Name, string Value, int? Bits)[] settings =
        [
            ("DOTNET_MaxVectorTBitWidth", "128", 128),
            ("DOTNET_MaxVectorTBitWidth", "256", has256 ? 256 : 128),
            ("DOTNET_EnableAVX512", "0", has256 ? 256 : 128),
            ("DOTNET_EnableAVX2", "0", 128),
            ("LC_ALL", "tr_TR.UTF-8", null),
        ];
        foreach (var (name, value, bits) in settings)
        {
            var run = Start(ToolPath, RunArguments(name + value, campaign, "--verbose"), (name, value)).Exits();
            if (bits is not null)
                run.Says($"Computing with {bits}-bit vectors");
            AssertSameResults("default", name + value);
        }
    }

    [Fact]
    public void Independent_readers_find_plain_tables_that_agree_with_the_summary()
    {
        var run = Run(
                "out",
                """
                replicates = 60
                points = [{ label = "=1+1", regulates = "persistence", gradient = 1 }, { preset = "nonrigid", burn_in = 0 }]
                model = { cells = 1, dt = 0.05, duration = 6 }
                output = { tracks = 2, cells = 1, analyses = ["velocity_in_time"] }
                """
            )
            .Fails(3, "tau_vanished");
        var folder = PathOf("out");
        Assert.Equal(
            run["failed"],
            Duck.Number(
                $"""
                select count(*) from '{folder}/trajectories/*.parquet' where status = 'tau_vanished' and vx is null and fragments is null
                """
            )
        );
        Assert.Equal(
            2,
            Duck.Number(
                $"""
                select count(*) from '{folder}/summary.parquet' s join (
                  select point_id, count(*) n, count(vx) ok, avg(vx) vx, stddev(speed) / sqrt(count(vx)) speed_se, avg(vx) / avg(speed) ci
                  from '{folder}/trajectories/*.parquet' group by 1) t using (point_id)
                where s.replicates = n and s.failed = n - ok and (adhesion is null) = (preset = 'nonrigid')
                  and abs(s.vx - t.vx) + abs(s.speed_se - t.speed_se) + abs(s.ci - t.ci) < 1e-12
                """
            )
        );
        foreach (var path in Directory.GetFiles(folder, "*.parquet", SearchOption.AllDirectories))
        {
            using var reader = new ParquetFileReader(path);
            Assert.Equal(
                ["2", "1", "1"],
                ((string[])["format_version", "numerics_version", "seed"]).Select(key =>
                    reader.FileMetaData.KeyValueMetadata[$"chemotaxis.{key}"]
                )
            );
            using var group = reader.RowGroup(0);
            foreach (
                var column in Enumerable
                    .Range(0, group.MetaData.NumColumns)
                    .Select(index => group.Column(index).LogicalReader())
            )
            {
                var rows = (int)group.MetaData.NumRows;
                if (column is LogicalColumnReader<double?> reals)
                    Assert.DoesNotContain(double.NaN, reals.ReadAll(rows));
                else
                    Assert.Equal(
                        rows,
                        column is LogicalColumnReader<int?> wholes
                            ? wholes.ReadAll(rows).Length
                            : Assert.IsType<LogicalColumnReader<string>>(column).ReadAll(rows).Length
                    );
            }
        }

        Tool("export", "out", "trajectories", "--out", "t.csv").Exits();
        Assert.Equal(
            0,
            Duck.Number(
                $"select count(*) from (from '{PathOf("t.csv")}' except from '{folder}/trajectories/*.parquet')"
            )
        );
        var laboratory = Tool("export", "out", "points", "--lab-units").Exits().Output;
        Assert.Contains(",'=1+1,", laboratory);
        Assert.Matches(@"duration \(min\)(.|\n)*,120,", laboratory);
        Tool("export", "out", "summary", "--out", "out/tracks/s.csv").Fails(2, "part of the results");
        Tool("export", "out", "summary", "--out", "s.parquet").Fails(2, "CSV");
        Tool("export", "out", "pair_angles").Fails(2, "[output]");
    }

    [Fact]
    public void A_refused_run_leaves_the_folder_as_it_was()
    {
        Run("out", "replicates = 4\n" + Make.Tiny).Exits();
        List<string> Contents() =>
            [
                .. Directory
                    .GetFiles(PathOf("out"), "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(path => path + Convert.ToBase64String(File.ReadAllBytes(path))),
            ];
        var before = Contents();
        Run("out", "seed = 2\n" + Make.Tiny).Fails(2, "seed = 1", "seed = 2");
        Run("out", "[model]\ngradiant = 1").Fails(2, "out.toml:2", "gradient");
        Run("out", Make.Tiny, "--threads", "0").Fails(2, "--listen");
        Run("out", Make.Tiny, "--checkpoint-every", "soon").Fails(2, "--checkpoint-every");
        Assert.Equal(before, Contents());

        File.WriteAllText(Path.Combine(Directory.CreateDirectory(PathOf("thesis")).FullName, "chapter1.tex"), "");
        Run("thesis", Make.Tiny).Fails(2, "not empty");
        Assert.Single(Directory.GetFileSystemEntries(PathOf("thesis")));
        Run("huge", new string('#', Limits.CampaignBytes + 1)).Fails(2, "limit");
        Tool("status", "nowhere").Fails(2, "nowhere");
        Assert.False(Directory.Exists(PathOf("huge")) || Directory.Exists(PathOf("nowhere")));
    }

    [Fact]
    [Slow]
    public void A_live_run_holds_its_folder_and_opens_no_socket()
    {
        var run = Run("out", Make.Mixed(100_000), "--threads", "1");
        WaitFor("out", status => status.Done > 0);
        Run("out", Make.Mixed(100_000)).Fails(2, "in use");
        Assert.Matches(@"running: .* left(.|\n)*/local +working +1 ", Tool("status", "out").Exits().Output);
        var sockets = Directory
            .GetFiles($"/proc/{run.Id}/fd")
            .Select(path => Damage.OrNull(() => new FileInfo(path).LinkTarget) ?? "")
            .Where(target => target.StartsWith("socket:", StringComparison.Ordinal));
        var networked = string.Concat(
            ((string[])["tcp", "tcp6", "udp", "udp6"])
                .Select(kind => $"/proc/net/{kind}")
                .Where(File.Exists)
                .Select(File.ReadAllText)
        );
        Assert.All(sockets, socket => Assert.DoesNotContain($" {socket[8..^1]} ", networked));
    }

    [Fact]
    [Slow]
    public void A_disk_that_takes_no_more_stops_the_run_and_it_resumes()
    {
        const string campaign = "replicates = 400\n[model]\nintegrator = \"stabilized\"\n[output]\ncells = \"all\"";
        // A limit on file size stands in for a full disk, which only root could make.
        Start(
                "bash",
                ["-c", "trap '' XFSZ; ulimit -f 6000; exec \"$@\"", "-", ToolPath, .. RunArguments("full", campaign)],
                ("DOTNET_EnableWriteXorExecute", "0")
            )
            .Fails(1, "Cannot write to full", "disk is full", "resumes");
        Assert.InRange(Run("full", campaign).Exits()["computed"], 1, 399);
        Run("clean", campaign).Exits();
        AssertSameResults("clean", "full");
    }

    [Fact]
    [Slow]
    public void Inputs_are_kept_and_the_saved_campaign_runs_without_the_originals()
    {
        Directory.CreateDirectory(PathOf("données"));
        File.WriteAllText(
            PathOf("données/p.csv"),
            "label;shape;gradient\nbent;données/s.csv;0,5\n",
            System.Text.Encoding.Unicode
        );
        File.WriteAllText(PathOf("données/s.csv"), "x,y\n0,0\n1,0\n1,1\n");
        Run("out", "replicates = 3\npoints_file = \"données/p.csv\"\n[model]\nduration = 0.1").Exits();
        Directory.Delete(PathOf("données"), recursive: true);
        Assert.Equal(0, Tool("run", "out/campaign.toml", "--out", "out", "--json").Exits()["computed"]);
        Run("out", "replicates = 3\n" + Make.Tiny).Exits();
        Assert.Equal([null, "bent"], Summary.Read(Folder("out")).Select(row => row.Label));
    }

    [Fact]
    [Slow]
    public void Precision_stops_in_the_same_place_on_any_schedule()
    {
        const string campaign =
            "replicates = 16\n[model]\npreset = \"nonrigid\"\n[sweep]\ncells = [2, "
            + "7]\n[precision]\nvx_se = 0.006\nmax_replicates = 400";
        Run("one", campaign, "--threads", "1").Exits().Says("1 point missed");
        Run("five", campaign, "--threads", "5").Exits();
        AssertSameResults("one", "five");
        Assert.Equal(
            [(false, true), (true, false)],
            Summary.Read(Folder("one")).Select(row => (row.TargetMet.Value, row.Replicates == 400))
        );
    }

    [Fact]
    [Slow]
    public void Every_command_has_help_with_an_example_and_pipes_get_no_colour()
    {
        Assert.Matches(@"^\d+\.\d+\.\d+\n$", Tool("--version").Exits().Output);
        foreach (var command in Cli.ToolCommand.Create().Subcommands)
            Assert.Contains($"Example:\n  chemotaxis {command.Name} ", Tool(command.Name, "--help").Exits().Output);
        Tool("init").Exits();
        Tool("init").Fails(2, "exists already");
        var run = Tool("run", "campaign.toml", "--out", "out").Exits();
        Assert.DoesNotContain('\u001B', run.Output + run.Error);
        Assert.Matches(@"cells +gradient +n +vx +vx_drift +theory_vx +ci +theory_ci", run.Output);
        Assert.Equal(
            -Math.PI / 2,
            Tool("theory", "--shape", "trapezoid", "--json").Exits().Json.GetProperty("stable_angle").GetDouble(),
            12
        );
    }
}
