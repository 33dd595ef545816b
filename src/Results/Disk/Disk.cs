namespace Chemotaxis.Results;

/// <summary>
/// Looks at files without mistaking an error for their absence, as <see cref="File.Exists"/> does, and without
/// standing in a writer's way.
/// </summary>
internal static class Disk
{
    public const int BufferBytes = 1 << 16;

    public static FileStream OpenRead(string path, int bufferBytes = BufferBytes) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferBytes);

    public static byte[] ReadAll(string path)
    {
        using var file = OpenRead(path);
        using var content = new MemoryStream();
        file.CopyTo(content);
        return content.ToArray();
    }

    public static bool Exists(string path)
    {
        try
        {
            File.GetAttributes(path);
            return true;
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    /// <summary>The length of a file, or of the file that it links to; null if there is none.</summary>
    public static long? LengthOf(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return RandomAccess.GetLength(file);
        }
        catch (IOException fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            RefuseBrokenLink(path);
            return null;
        }
    }

    /// <summary>
    /// The matching entries of a folder, in order. Hidden ones, such as a Mac's <c>._</c> files, are left out.
    /// </summary>
    public static List<string> List(string? folder, string pattern)
    {
        if (folder is null)
            return [];
        try
        {
            return
            [
                .. Directory
                    .GetFileSystemEntries(folder, pattern)
                    .Where(path => !Path.GetFileName(path).StartsWith('.'))
                    .Order(StringComparer.Ordinal),
            ];
        }
        catch (DirectoryNotFoundException)
        {
            RefuseBrokenLink(folder);
            return [];
        }
    }

    /// <summary>What lies on a disk that is not mounted is not lost.</summary>
    private static void RefuseBrokenLink(string path)
    {
        if (new FileInfo(path).LinkTarget is not { } target)
            return;
        throw new RunFailedException(
            $"{path} links to {target}, which cannot be reached. Mount its disk, "
                + "or remove the link if that is gone for good."
        );
    }
}
