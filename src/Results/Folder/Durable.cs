using System.Runtime.InteropServices;

namespace Chemotaxis.Results;

/// <summary>File operations that survive a power cut, and that readers see whole or not at all.</summary>
internal static partial class Durable
{
    /// <summary>Writes a file under a temporary name, which must be on the same file system, and then renames it.</summary>
    public static void Replace(string path, string temporary, Action<Stream> write, bool secret = false)
    {
        try
        {
            Write(temporary, write, secret);
            Move(temporary, path);
        }
        finally
        {
            if (File.Exists(temporary)) File.Delete(temporary);
        }
    }

    public static void Replace(string path, Action<Stream> write) => Replace(path, $"{path}.{Guid.NewGuid():N}.tmp", write);

    public static void Write(string path, Action<Stream> write, bool secret = false)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.ReadWrite, BufferSize = 1 << 16 };
        if (secret && !OperatingSystem.IsWindows()) options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var stream = new FileStream(path, options);
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    public static void Move(string from, string to)
    {
        File.Move(from, to, overwrite: true);
        SyncFolderOf(to);
    }

    /// <summary>A new name is durable only once its folder is. .NET has no call for that, and Windows needs none.</summary>
    public static void SyncFolderOf(string path)
    {
        if (OperatingSystem.IsWindows() || Open(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".", 0) is not (>= 0 and var folder))
            return;
        // Some network file systems refuse this, and commit names at once instead.
        _ = Sync(folder);
        _ = Close(folder);
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Sync(int descriptor);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
