using System.IO.Hashing;
using System.Text;

namespace Chemotaxis.Results;

/// <summary>
/// The Parquet files made from one segment, one for each table. Together they hold all rows of their trajectories.
/// A part without a file of trajectories is an <see cref="Addition"/>.
/// </summary>
/// <param name="Number">
/// Unique in its folder. The files of a part that was copied in keep the number that it had.
/// </param>
internal sealed record Part(int Number, IReadOnlyList<PartFile> Files, IReadOnlyList<Batch> Batches)
{
    /// <summary>
    /// The metadata key that lists a part's tables, by which a missing file shows even without the journal.
    /// </summary>
    public const string TablesKey = "chemotaxis.part_tables";

    /// <summary>
    /// The metadata key by which the files of one part find each other among those of another folder.
    /// </summary>
    public const string IdKey = "chemotaxis.part_id";

    public static string IdOf(IEnumerable<Batch> batches)
    {
        var hash = new XxHash3();
        foreach (var (pointId, (first, end)) in batches)
            hash.Append(Encoding.UTF8.GetBytes($"{pointId} {first} {end}\n"));
        return $"{hash.GetCurrentHashAsUInt64():x16}";
    }
}

/// <summary>A part that cannot stay as it is.</summary>
/// <param name="Paths">Its files, in the order in which they were shown.</param>
/// <param name="Sound">Those that are whole, whose rows may be saved.</param>
/// <param name="Lost">The tables whose files are not.</param>
/// <param name="Number">Its number in the journal, if it is there.</param>
internal sealed record BrokenPart(
    IReadOnlyList<string> Paths,
    IReadOnlyList<PartFile> Sound,
    IReadOnlyList<Table> Lost,
    int? Number = null
)
{
    /// <summary>Whether a sound part has some of its trajectories, so that no reader may take its rows.</summary>
    public bool Repeats { get; init; }
}
