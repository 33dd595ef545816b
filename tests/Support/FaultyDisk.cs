using System.Runtime.InteropServices;

namespace Chemotaxis.Tests;

/// <summary>The environments that preload <c>faults.c</c>, which says what each setting does.</summary>
internal static class FaultyDisk
{
    public const int InputOutput = 5,
        Busy = 16,
        NoLocks = 38,
        Stale = 116,
        Quota = 122;

    private delegate int SetFault(string call, string within, int at, int error, bool lasts);

    private static readonly Lazy<string> Library = new(() =>
    {
        var library = Path.Combine(AppContext.BaseDirectory, "faults.so");
        string[] arguments =
        [
            "-shared",
            "-fPIC",
            "-w",
            Repository.PathOf("tests/Support/faults.c"),
            "-ldl",
            "-o",
            library,
        ];
        using var compiler = new Child(Repository.Need("cc"), arguments, ".");
        compiler.Exits();
        return library;
    });

    public static (string, string)[] Failing(
        string call,
        string within,
        int at = 1,
        int error = InputOutput,
        bool lasts = false
    ) =>
        [
            Preloaded,
            ("FAULT_CALL", call),
            ("FAULT_IN", within),
            ("FAULT_AT", $"{at}"),
            ("FAULT_ERRNO", $"{error}"),
            (lasts ? "FAULT_LASTS" : "FAULT_ONCE", "1"),
        ];

    public static (string, string) Preloaded => ("LD_PRELOAD", Library.Value);

    public static bool IsPreloadedHere =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "set_fault", out _);

    /// <summary>
    /// Sets the fault for this very process, and returns how many calls were counted for the last one.
    /// </summary>
    public static int Set(string call, string within = "", int at = 0, int error = 0, bool lasts = false) =>
        Marshal.GetDelegateForFunctionPointer<SetFault>(
            NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "set_fault")
        )(call, within, at, error, lasts);

    public static (string, string)[] WithLocksGiving(int error) => [Preloaded, ("FAULT_LOCKS", $"{error}")];
}
