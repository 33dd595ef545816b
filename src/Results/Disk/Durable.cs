using System.Runtime.InteropServices;

namespace Chemotaxis.Results;

/// <summary>
/// File operations that survive a power cut, and that readers see whole or not at all. Every error is thrown:
/// NFS reports a full disk only when a file is flushed or closed.
/// </summary>
internal static class Durable
{
    private const int MostTriesWhileOpen = 30;
    private static readonly TimeSpan PauseWhileOpen = TimeSpan.FromSeconds(0.1);

    public static void Replace(string path, Action<Stream> write)
    {
        var temporary = HiddenBeside(path, Guid.NewGuid().ToString("N"));
        try
        {
            Write(temporary, write);
            Move(temporary, path);
        }
        finally
        {
            Discard(temporary);
        }
    }

    /// <param name="secret">Whether only the file's owner may read it.</param>
    public static void Write(string path, Action<Stream> write, bool secret = false)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.Create,
            Access = FileAccess.ReadWrite,
            BufferSize = Disk.BufferBytes,
        };
        if (secret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var file = new FileStream(path, options);
        write(file);
        Flush(file);
        Close(file);
    }

    public static void Flush(FileStream file)
    {
        file.Flush();
        // This comes first, because the system reports an error only to the first flush after it.
        if (!OperatingSystem.IsWindows())
            Sync(DescriptorOf(file), file.Name);
        // Elsewhere only .NET's own call reaches past the drive's cache.
        if (!OperatingSystem.IsLinux())
            file.Flush(flushToDisk: true);
    }

    public static void Close(FileStream file)
    {
        file.Flush();
        if (!OperatingSystem.IsWindows())
        {
            var descriptor = DescriptorOf(file);
            file.SafeFileHandle.SetHandleAsInvalid();
            // A close is never repeated: the descriptor is gone even if it fails.
            if (Posix.Close(descriptor) < 0)
                throw Posix.Fault(Marshal.GetLastPInvokeError(), file.Name);
        }
        file.Dispose();
    }

    /// <summary>Gives a file its name in one step. To another disk it is first copied, under a hidden name.</summary>
    public static void Move(string from, string to)
    {
        if (RenameWhenClosed(from, to))
        {
            SyncFolderOf(to);
            return;
        }
        var copy = HiddenBeside(to, "copy");
        try
        {
            using (var original = Disk.OpenRead(from))
                Write(copy, original.CopyTo, IsSecret(from));
            // A coordinator that was superseded during the copy has lost the original, and must show nothing.
            if (!Disk.Exists(from))
                throw new FileNotFoundException($"{from} was moved while it was being copied.");
            Move(copy, to);
        }
        finally
        {
            Discard(copy);
        }
        File.Delete(from);
    }

    /// <summary>
    /// A new name is durable only once its folder is. .NET has no call for that, and Windows needs none.
    /// </summary>
    public static void SyncFolderOf(string path)
    {
        if (OperatingSystem.IsWindows())
            return;
        var folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var descriptor = -1;
        var error = Posix.ErrorOf(() => descriptor = Posix.Open(folder, flags: 0));
        // A drop box may be written, but not read.
        if (error == Posix.AccessDenied)
            return;
        if (error != 0)
            throw Posix.Fault(error, folder);
        try
        {
            Sync(descriptor, folder);
        }
        finally
        {
            _ = Posix.Close(descriptor);
        }
    }

    /// <summary>Deletes what nothing depends on. A failure here must not hide the one that is being reported.</summary>
    public static void Discard(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It stays behind under a name that no reader takes for results.
        }
    }

    public static int DescriptorOf(FileStream file) => (int)file.SafeFileHandle.DangerousGetHandle();

    private static void Sync(int descriptor, string path)
    {
        var error = Posix.ErrorOf(() => Posix.Sync(descriptor));
        // Some file systems have no flush, above all for folders, and commit at once instead.
        var hasNoFlush = error is Posix.InvalidArgument or Posix.BadDescriptor || error == Posix.NotSupported;
        if (error != 0 && !hasNoFlush)
            throw Posix.Fault(error, path);
    }

    /// <summary>Waits for a reader that has the target open. Returns false if the two are on different disks.</summary>
    private static bool RenameWhenClosed(string from, string to)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return Rename(from, to);
            }
            catch (Exception fault) when (DiskErrors.IsOpenElsewhere(fault) && tries < MostTriesWhileOpen)
            {
                Thread.Sleep(PauseWhileOpen);
            }
        }
    }

    private static bool Rename(string from, string to)
    {
        if (OperatingSystem.IsWindows())
        {
            File.Move(from, to, overwrite: true);
            return true;
        }
        var error = Posix.ErrorOf(() => Posix.Rename(from, to));
        if (error is not (0 or Posix.CrossDevice))
            throw Posix.Fault(error, to);
        return error == 0;
    }

    private static bool IsSecret(string path) =>
        !OperatingSystem.IsWindows() && File.GetUnixFileMode(path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite);

    /// <summary>Readers of a table's folder pass over names that begin with a dot.</summary>
    private static string HiddenBeside(string path, string mark) =>
        Path.Combine(Path.GetDirectoryName(path) ?? "", $".{Path.GetFileName(path)}.{mark}.tmp");
}
