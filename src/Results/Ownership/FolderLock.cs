namespace Chemotaxis.Results;

/// <summary>
/// The file lock on a results folder. It is the quick way to keep a second writer out, where it works.
/// </summary>
internal sealed class FolderLock(FileStream file) : IDisposable
{
    /// <summary>False on a file system without locks, where .NET goes on as if it had got one.</summary>
    public bool IsSupported { get; } =
        OperatingSystem.IsWindows() || Posix.ErrorOf(() => Posix.TryLock(Durable.DescriptorOf(file))) == 0;

    /// <summary>Null if another process holds it.</summary>
    public static FolderLock? TryTake(ResultsFolder folder) =>
        TryOpen(folder, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None) is { } file ? new(file) : null;

    public static bool IsHeld(ResultsFolder folder)
    {
        if (!Disk.Exists(folder.Lock))
            return false;
        using var probe = TryOpen(folder, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return probe is null;
    }

    public void Dispose() => file.Dispose();

    private static FileStream? TryOpen(ResultsFolder folder, FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
            return new(folder.Lock, mode, access, share);
        }
        catch (IOException fault) when (DiskErrors.IsLocked(fault))
        {
            return null;
        }
    }
}
