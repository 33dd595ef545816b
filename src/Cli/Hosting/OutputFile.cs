namespace Chemotaxis.Cli;

/// <summary>A file that the user named with <c>--out</c>.</summary>
internal static class OutputFile
{
    /// <summary>Writes it whole or not at all, and never over the results that it is made from.</summary>
    public static void Write(string path, ResultsFolder source, Action<Stream> write)
    {
        var full = Path.GetFullPath(path);
        bool IsIn(string own) =>
            (full + Path.DirectorySeparatorChar).StartsWith(
                Path.GetFullPath(own) + Path.DirectorySeparatorChar,
                StringComparison.Ordinal
            );
        if (
            Tables
                .All.Select(source.Of)
                .Concat([
                    source.State,
                    source.Inputs,
                    source.Points,
                    source.Summary,
                    source.Sensitivity,
                    source.Campaign,
                    source.Report,
                ])
                .Any(IsIn)
        )
            throw new BadInputException($"{path} is part of the results in {source.Root}. Give --out another place.");
        if (Directory.Exists(full))
            throw new BadInputException($"{path} is a folder. Give --out the name of a file.");
        Directory.CreateDirectory(Path.GetDirectoryName(full) ?? ".");
        // A device or a link, such as /dev/stdout, is to be written to and not replaced.
        if (full.StartsWith("/dev/", StringComparison.Ordinal) || new FileInfo(full).LinkTarget is not null)
        {
            using var stream = new FileStream(full, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            write(stream);
            Durable.Close(stream);
        }
        else
        {
            Durable.Replace(full, write);
        }
    }
}
