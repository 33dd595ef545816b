namespace Chemotaxis.Tests;

[Slow, Collection(nameof(Processes))]
public class SignalTests : Sandbox
{
    private const string Long = "replicates = 1\n[model]\ncells = 127\ngradient = 0\nduration = 1e5\nsample_every = 1";

    [Theory]
    [InlineData("HUP", 1), InlineData("QUIT", 3), InlineData("USR1", 10), InlineData("USR2", 12)]
    [InlineData("ALRM", 14), InlineData("XCPU", 24)]
    public void Each_signal_that_ends_a_job_saves_its_work(string signal, int number)
    {
        var run = Start("env", ["--default-signal", ToolPath, .. RunArguments("out", Long, "--threads", "1")]);
        WaitFor("out", status => status.Fraction > 0);
        run.Signal(signal).Exits(128 + number).Says("Stopped");
        Assert.Single(CheckpointStore.Stamps(Holder.LatestWorkFolder(Folder("out"))));
    }

    [Fact]
    public void Under_nohup_a_hangup_changes_nothing()
    {
        var run = Start("nohup", [ToolPath, .. RunArguments("out", Long, "--threads", "1")]);
        WaitFor("out", status => status.Fraction > 0);
        run.Signal("HUP").Signal("TERM").Exits(143);
    }

    [Fact]
    public void A_log_that_takes_no_more_stops_no_work_but_lost_data_is_an_error()
    {
        Child ToFullDisk(params string[] arguments) =>
            Start("sh", ["-c", "exec \"$@\" >/dev/full 2>&1", "-", ToolPath, .. arguments]);
        ToFullDisk(RunArguments("out", Make.Tiny)).Exits();
        ToFullDisk("verify", "out").Exits();
        ToFullDisk("plan", "nowhere.toml").Exits(2);
        ToFullDisk("export", "out", "summary").Exits(1);
        ToFullDisk("init", "-").Exits(1);
    }

    [Fact]
    public void A_run_outlives_its_terminal()
    {
        const string script = """
            import os, pty, subprocess, sys
            ours, theirs = pty.openpty()
            run = subprocess.Popen(sys.argv[1:], stdout=theirs, stderr=theirs, start_new_session=True)
            os.close(theirs)
            os.read(ours, 1)
            os.close(ours)
            sys.exit(run.wait())
            """;
        Start(
                Repository.Need("python3"),
                ["-c", script, ToolPath, .. RunArguments("out", Make.Mixed(50))],
                ("TERM", "xterm")
            )
            .Exits();
    }

    [Fact]
    public void Running_out_of_memory_gives_a_remedy_before_and_after()
    {
        var arguments = RunArguments("out", "replicates = 1\n[model]\ncells = 1000000\nduration = 0.01");
        Start(ToolPath, arguments, ("DOTNET_GCHeapHardLimit", "C000000"))
            .Fails(1, "warning: This needs about", "ran out of memory", "--mem");
    }
}
