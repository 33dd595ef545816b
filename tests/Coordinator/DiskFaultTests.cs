using Chemotaxis.Coordinator;
using Chemotaxis.SimulationNode;

namespace Chemotaxis.Tests;

/// <summary>
/// Fails the n-th call of each kind, as SQLite tests itself. A seeded sample is run, unless CHEMOTAXIS_FAULTS is "all".
/// </summary>
[Slow, Collection(nameof(Processes))]
public class DiskFaultTests(ITestOutputHelper output) : Sandbox
{
    private const string Output = Make.Tiny + "[output]\ntracks = 5\n",
        Campaign = "replicates = 12\n" + Output;
    private const int SampledOfEachCall = 2;

    private static readonly string[] Calls = ["write", "flush", "close", "rename", "read", "open", "list"];

    private List<string> expected;

    [Fact]
    public async Task Whichever_call_fails_the_run_ends_right_or_says_why_and_the_next_gives_the_same_bits()
    {
        // The runs share one process, which spares each its start. That process needs the library, so this test starts
        // it.
        if (!FaultyDisk.IsPreloadedHere)
        {
            string[] arguments = ["-class", typeof(DiskFaultTests).FullName, "-showLiveOutput"];
            var tests = Path.Combine(AppContext.BaseDirectory, "Chemotaxis.Tests");
            output.WriteLine(Start(tests, arguments, FaultyDisk.Preloaded).Exits(withinSeconds: 7200).Output);
            return;
        }
        await RunHere("clean", Campaign);
        expected = Duck.Digest(PathOf("clean"));
        Directory.CreateDirectory(PathOf("new"));
        await RunHere("interrupted", "replicates = 2\n" + Output);
        Interrupt("interrupted");

        var random = new Random(1);
        foreach (
            var (start, call) in from start in (string[])["new", "interrupted"]
                                 from call in Calls
                                 select (start, call)
        )
        {
            var calls = await Hurt(start, call, at: int.MaxValue, lasts: false);
            Assert.InRange(calls, 1, 5000);
            var faults = Enumerable
                .Range(1, calls)
                .SelectMany(at => new[] { (At: at, Lasts: false), (At: at, Lasts: true) })
                .ToArray();
            if (Environment.GetEnvironmentVariable("CHEMOTAXIS_FAULTS") != "all")
                faults = random.GetItems(faults, SampledOfEachCall);
            var met = 0;
            // The number of calls varies a little with the heartbeat.
            foreach (var (at, lasts) in faults)
                met += await Hurt(start, call, at, lasts) >= at ? 1 : 0;
            output.WriteLine($"{start}, {call}: {met} faults");
        }
    }

    /// <summary>
    /// Runs a copy of a folder on the faulty disk and then on a sound one, and returns the calls that were counted.
    /// </summary>
    private async Task<int> Hurt(string start, string call, int at, bool lasts)
    {
        var name = $"hurt-{start}-{call}-{at}-{lasts}";
        CopyFolder(start, name);
        var error = lasts && call is "write" or "flush" or "close" ? FaultyDisk.Quota : FaultyDisk.InputOutput;
        FaultyDisk.Set(call, name + "/", at, error, lasts);
        var fault = await Record.ExceptionAsync(() => RunHere(name, Campaign));
        var calls = FaultyDisk.Set("");

        var story = $"{name}: {fault}";
        Assert.True(fault is null or RunFailedException or IOException, story);
        Assert.False(
            fault?.Message.Contains("--repair") == true || fault?.Message.Contains("taken over") == true,
            story
        );
        Assert.False(fault is null && call == "flush" && calls >= at && lasts, $"{name}: nobody noticed");
        if (fault is null)
            Assert.True(expected.SequenceEqual(Duck.Digest(PathOf(name))), story);
        else
            Duck.AssertNoTrajectoryTwice(PathOf(name));

        var next = await Record.ExceptionAsync(() => RunHere(name, Campaign));
        Assert.True(next is null && expected.SequenceEqual(Duck.Digest(PathOf(name))), $"{story} Then: {next}");
        Assert.True(
            FolderContents.Of(Folder(name), Provenance.Of(Folder(name).Points), [], hashesAll: true).Problems.Count
                == 0,
            story
        );
        Directory.Delete(PathOf(name), recursive: true);
        return calls;
    }

    private async Task RunHere(string name, string campaign)
    {
        using var lease = FolderLease.Take(Folder(name));
        var runner = new Runner(lease, new(new(_ => { })), coordinator =>
            NodeActor.Props(coordinator, "local", threads: 1)
        );
        try
        {
            Assert.Equal(
                RunStatus.Finished,
                (await runner.RunAsync(Make.Campaign(campaign), lease, default)).Status.State
            );
        }
        finally
        {
            await runner.CloseAsync(allDone: false);
        }
    }

    /// <summary>Leaves a published part, rows in the spool and a checkpoint with rows of its own.</summary>
    private void Interrupt(string name)
    {
        var campaign = Make.Campaign(Campaign);
        var point = campaign.Points[0].Point;
        var own = FolderSetup.ProvenanceOf(campaign);
        using var lease = FolderLease.Take(Folder(name));
        using var spool = new Spool(lease, 2, own);
        spool.Append(new(point.Id, new(2, 4)), Make.Rows(point, 2, 2, campaign.Recording));
        spool.Seal();

        var rows = new RowBuffer();
        var simulation = new Simulation(new(point, campaign.Seed, campaign.Recording), 4, rows);
        simulation.Begin(4);
        simulation.Advance(600);
        var checkpoints = new CheckpointStore(lease, own, new());
        var chunk = new ResultChunk(new(point.Id, new(4, 8)), 0, rows.Take(), simulation.Save());
        checkpoints.Extend(chunk, chunk.Checkpoint);
        checkpoints.Flush();
    }
}
