namespace Chemotaxis.Results;

/// <summary>
/// The files that the summary counted, which it lists in its metadata. The list travels with the tables,
/// so a reader can name a missing file without the journal, and without <c>state/</c>.
/// </summary>
internal static class PartList
{
    private const string Key = "chemotaxis.parts";

    /// <summary>A line for each part, and in it table/name/bytes for each file.</summary>
    public static (string Key, string Value) Metadata(IEnumerable<Part> parts)
    {
        static string Line(Part part) => string.Join(' ', part.Files.Select(file => $"{file.Table}/{file.Name}/{file.Bytes}"));
        return (Key, string.Join('\n', parts.Select(Line)));
    }

    /// <summary>Null if the summary is lost, comes from another campaign, or is from release 1.0, which kept no list.</summary>
    public static List<List<PartFile>>? Read(ResultsFolder folder, Provenance own)
    {
        if (!own.Fits(Provenance.Of(folder.Summary))) return null;
        return Damage.OrNull(() => ParquetFile.Metadata(folder.Summary)[Key]
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ').Select(FileOf).ToList())
            .ToList());
    }

    private static PartFile FileOf(string text) => text.Split('/') is [var table, var name, var bytes]
        && PartFile.NumberIn(name) is not null
        ? new(Tables.Named(table), name, long.Parse(bytes))
        : throw new InvalidDataException("The list of parts is damaged.");
}
