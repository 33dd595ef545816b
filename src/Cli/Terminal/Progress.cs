using System.Diagnostics;
using Spectre.Console;

namespace Chemotaxis.Cli;

/// <summary>Shows a run's progress: as a bar on a terminal, and as ever sparser lines in a log.</summary>
internal static class Progress
{
    public static async Task<T> ShowAsync<T>(Task<T> run, Func<RunStatus?> status)
    {
        RunStatus? Running() => status() is { State: RunStatus.Running } current ? current : null;
        await (Screen.ErrorIsTerminal ? AsBar(run, Running) : AsLines(run, Running));
        return await run;
    }

    /// <summary>Trajectories differ in cost, so the share of the work is not the share of their count.</summary>
    private static string Line(RunStatus status) =>
        $"{Math.Floor(status.Fraction * 100):0}% of the work: {status.Describe()}";

    private static async Task AsBar(Task run, Func<RunStatus?> status)
    {
        var console = Screen.Open(Console.Error, isTerminal: true);
        Screen.Live = console;
        await console
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 10 }, new TaskDescriptionColumn())
            .StartAsync(async context =>
            {
                var bar = context.AddTask("starting", maxValue: 1);
                while (await Task.WhenAny(run, Task.Delay(200)) != run)
                    if (status() is { } now)
                    {
                        bar.Value = Math.Min(now.Fraction, 0.999);
                        bar.Description = Line(now).Replace($", {Readable.Rate(now.Rate)}", "");
                    }
            });
        Screen.Live = null;
    }

    private static async Task AsLines(Task run, Func<RunStatus?> status)
    {
        var clock = Stopwatch.StartNew();
        while (
            await Task.WhenAny(
                run,
                Task.Delay(TimeSpan.FromSeconds(Math.Clamp(clock.Elapsed.TotalSeconds / 2, 10, 600)))
            ) != run
        )
            if (status() is { } now)
                Screen.Log(Line(now));
    }
}
