namespace Chemotaxis.Results;

/// <summary>Tells what the operating system reported from what a parser found.</summary>
internal static class DiskErrors
{
    private const int WindowsError = unchecked((int)0x80070000);
    private const int WindowsSharingViolation = WindowsError | 32;
    private const int WindowsDiskFull = WindowsError | 112;
    private const int WindowsNegativeSeek = WindowsError | 131;

    /// <summary>Whether the system failed, which says nothing about the content of a file.</summary>
    public static bool IsSystemFault(Exception? fault) =>
        fault switch
        {
            null or FileNotFoundException or DirectoryNotFoundException or EndOfStreamException => false,
            UnauthorizedAccessException or OutOfMemoryException or OperationCanceledException => true,
            // A parser that follows a damaged offset seeks to before the start of the file.
            IOException { HResult: Posix.InvalidArgument or WindowsNegativeSeek } => false,
            // The code is the system's error number. A parser's own IOException has none.
            IOException when fault.HResult > 0 || (fault.HResult & ~0xFFFF) == WindowsError => true,
            _ => IsSystemFault(fault.InnerException),
        };

    /// <summary>Whether a file cannot be replaced because a reader has it open, as on Windows and its shares.</summary>
    public static bool IsOpenElsewhere(Exception fault) =>
        fault is IOException { HResult: Posix.Busy or WindowsSharingViolation }
        || (OperatingSystem.IsWindows() && fault is UnauthorizedAccessException);

    public static bool IsLocked(IOException fault) =>
        fault.HResult == Posix.WouldBlock || fault.HResult == WindowsSharingViolation;

    public static bool IsFull(Exception fault) =>
        fault.HResult is Posix.NoSpace or WindowsDiskFull || fault.HResult == Posix.OverQuota;
}
