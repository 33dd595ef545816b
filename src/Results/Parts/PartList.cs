using System.Text;

namespace Chemotaxis.Results;

/// <summary>
/// The files that a folder should have, for readers that do not open the journal. One list in <c>state/</c> mirrors
/// the journal. Another, in the summary's metadata, travels with the tables. Release 1.0 kept neither.
/// </summary>
internal static class PartList
{
    private const string Key = "chemotaxis.parts";

    public static (string Key, string Value) Metadata(IEnumerable<Part> parts) => (Key, Write(parts));

    public static void Save(FolderLease lease, IEnumerable<Part> parts, Provenance own) =>
        lease.Replace(lease.Folder.PartList, Encoding.UTF8.GetBytes($"{own.Stamp}\n{Write(parts)}"));

    /// <summary>Null if the list is lost, or comes from another campaign.</summary>
    public static List<List<PartFile>>? OfState(ResultsFolder folder, Provenance own) =>
        Damage.OrNull(() =>
            Encoding.UTF8.GetString(Disk.ReadAll(folder.PartList)).Split('\n', 2) is [var stamp, var list]
            && stamp == own.Stamp
                ? Parse(list)
                : null
        );

    /// <summary>The same for the list in the summary.</summary>
    public static List<List<PartFile>>? OfSummary(ResultsFolder folder, Provenance own) =>
        own.Fits(Provenance.Of(folder.Summary))
            ? Damage.OrNull(() => Parse(ParquetFile.Metadata(folder.Summary)[Key]))
            : null;

    /// <summary>A line for each part, and in it table/name/bytes for each file.</summary>
    private static string Write(IEnumerable<Part> parts)
    {
        static string Line(Part part) =>
            string.Join(' ', part.Files.Select(file => $"{file.Table}/{file.Name}/{file.Bytes}"));
        return string.Join('\n', parts.Select(Line));
    }

    private static List<List<PartFile>> Parse(string text) =>
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' ').Select(FileOf).ToList()),
        ];

    private static PartFile FileOf(string text) =>
        text.Split('/') is [var table, var name, var bytes] && PartFile.NumberIn(name) is not null
            ? new(Tables.Named(table), name, long.Parse(bytes))
            : throw new InvalidDataException("The list of parts is damaged.");
}
