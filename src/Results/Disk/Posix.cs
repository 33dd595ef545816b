using System.Runtime.InteropServices;

namespace Chemotaxis.Results;

/// <summary>
/// The system calls whose errors .NET hides. It ignores a failed fsync, close or flock, and it copies a file under
/// its final name where a rename cannot cross disks.
/// </summary>
internal static partial class Posix
{
    public const int NoSuchProcess = 3;
    public const int Interrupted = 4;
    public const int BadDescriptor = 9;
    public const int AccessDenied = 13;
    public const int Busy = 16;
    public const int CrossDevice = 18;
    public const int InvalidArgument = 22;
    public const int NoSpace = 28;

    public static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
    public static readonly int OverQuota = OperatingSystem.IsLinux() ? 122 : 69;
    public static readonly int NotSupported = OperatingSystem.IsLinux() ? 95 : 45;

    private const string Library = "libc";
    private const int ExclusiveWithoutWaiting = 2 | 4;

    /// <summary>
    /// Names are looked up in the whole process, as a C program's are. Sites preload libraries that stand in for a
    /// file system, and those must see these calls too.
    /// </summary>
    static Posix() =>
        NativeLibrary.SetDllImportResolver(typeof(Posix).Assembly, (name, _, _) =>
            name == Library ? NativeLibrary.GetMainProgramHandle() : 0
        );

    /// <summary>Makes a call, and returns its error number; zero if it succeeded.</summary>
    public static int ErrorOf(Func<int> call)
    {
        while (call() < 0)
        {
            var error = Marshal.GetLastPInvokeError();
            if (error != Interrupted)
                return error;
        }
        return 0;
    }

    /// <summary>The exception that .NET itself would make of this error.</summary>
    public static IOException Fault(int error, string path) =>
        new($"{Marshal.GetPInvokeErrorMessage(error)} : '{path}'", error);

    /// <summary>Signal zero only asks whether there is anyone to signal.</summary>
    public static bool HasProcess(int id) =>
        !OperatingSystem.IsWindows() && ErrorOf(() => Kill(id, signal: 0)) != NoSuchProcess;

    public static int TryLock(int descriptor) => Lock(descriptor, ExclusiveWithoutWaiting);

    [LibraryImport(Library, EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "fsync", SetLastError = true)]
    public static partial int Sync(int descriptor);

    [LibraryImport(Library, EntryPoint = "close", SetLastError = true)]
    public static partial int Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "rename", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    public static partial int Rename(string from, string to);

    [LibraryImport(Library, EntryPoint = "kill", SetLastError = true)]
    private static partial int Kill(int id, int signal);

    [LibraryImport(Library, EntryPoint = "flock", SetLastError = true)]
    private static partial int Lock(int descriptor, int operation);
}
