using System.Runtime.InteropServices;

namespace Chemotaxis.Cli;

/// <summary>
/// Each signal with which shells and batch systems end a job asks the work to stop. The process then ends within five
/// seconds in any case, which is always safe. A signal that was ignored at the start, as under nohup, stays ignored.
/// </summary>
internal static class Signals
{
    private const int Hangup = 1,
        Interrupt = 2,
        Quit = 3,
        Alarm = 14,
        Terminate = 15,
        CpuLimit = 24,
        FileSizeLimit = 25;

    /// <summary>
    /// Batch systems warn of a time limit with these. On macOS the runtime needs the first for itself.
    /// </summary>
    private static readonly int[] UserSignals = OperatingSystem.IsLinux() ? [10, 12] : [31];

    private static readonly CancellationTokenSource Source = new();
    private static readonly List<PosixSignalRegistration> Handlers = [];

    public static CancellationToken Stop => Source.Token;

    public static int ExitCode { get; private set; }

    /// <summary>Until this is called, a signal ends the process at once.</summary>
    public static CancellationToken Catch()
    {
        Handle(PosixSignal.SIGHUP, Hangup);
        Handle(PosixSignal.SIGINT, Interrupt);
        Handle(PosixSignal.SIGQUIT, Quit);
        Handle(PosixSignal.SIGTERM, Terminate);
        if (OperatingSystem.IsWindows())
            return Stop;

        foreach (var number in UserSignals.Append(Alarm).Append(CpuLimit))
            Handle((PosixSignal)number, number);
        // The write that passed the limit then fails, and is reported as a full disk is.
        Handlers.Add(PosixSignalRegistration.Create((PosixSignal)FileSizeLimit, context => context.Cancel = true));
        return Stop;
    }

    private static void Handle(PosixSignal signal, int number) =>
        Handlers.Add(PosixSignalRegistration.Create(signal, context => OnSignal(context, 128 + number)));

    /// <summary>A second signal does not hurry the first: shells and batch systems often send two.</summary>
    private static void OnSignal(PosixSignalContext context, int code)
    {
        context.Cancel = true;
        if (ExitCode != 0)
            return;
        ExitCode = code;
        new Thread(() =>
        {
            _ = Source.CancelAsync();
            Thread.Sleep(TimeSpan.FromSeconds(4.4));
            Environment.Exit(code);
        })
        {
            IsBackground = true,
        }.Start();
    }
}
