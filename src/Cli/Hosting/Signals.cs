using System.Runtime.InteropServices;

namespace Chemotaxis.Cli;

/// <summary>Ctrl-C and SIGTERM ask the work to stop. The process ends within five seconds in any case, which is always safe.</summary>
internal static class Signals
{
    private static readonly CancellationTokenSource Source = new();
    private static readonly List<PosixSignalRegistration> Handlers = [];

    public static CancellationToken Stop => Source.Token;

    public static int ExitCode { get; private set; }

    /// <summary>Until this is called, a signal ends the process at once.</summary>
    public static CancellationToken Catch()
    {
        Handlers.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, context => OnSignal(context, 130)));
        Handlers.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => OnSignal(context, 143)));
        return Stop;
    }

    /// <summary>A second signal does not hurry the first: shells and batch systems often send two.</summary>
    private static void OnSignal(PosixSignalContext context, int code)
    {
        context.Cancel = true;
        if (ExitCode != 0) return;
        ExitCode = code;
        new Thread(() =>
        {
            _ = Source.CancelAsync();
            Thread.Sleep(TimeSpan.FromSeconds(4.4));
            Environment.Exit(code);
        })
        { IsBackground = true }.Start();
    }
}
