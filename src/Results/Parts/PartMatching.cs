namespace Chemotaxis.Results;

/// <summary>
/// Sorts files that no list names into their parts. After copying, two parts may have the same number.
/// </summary>
internal static class PartMatching
{
    /// <summary>
    /// The parts, with the larger ones first among those of one number. A whole one has lost no table.
    /// </summary>
    public static IEnumerable<BrokenPart> Group(ResultsFolder folder, IEnumerable<PartFile> files) =>
        files
            .Select(file => new Candidate(file, file.PathIn(folder)))
            .GroupBy(candidate => (Number: PartFile.NumberIn(candidate.Path), candidate.PartId))
            .OrderBy(namesakes => namesakes.Key.Number)
            .SelectMany(namesakes => Match([.. namesakes]));

    /// <summary>
    /// Release 1.0 gave parts no id. There a file goes with the smallest file of trajectories that covers its rows.
    /// </summary>
    private static List<BrokenPart> Match(List<Candidate> unclaimed)
    {
        if (unclaimed[0].IsAddition)
            return
            [
                PartOf(
                    [.. unclaimed.OrderBy(each => each.Rank)],
                    [.. unclaimed[0].PartTables.Except(unclaimed.Select(each => each.File.Table))]
                ),
            ];

        var indexes = unclaimed.FindAll(candidate => candidate.File.Table == Tables.Trajectories);
        List<BrokenPart> parts = [];
        foreach (var index in indexes.OrderBy(index => index.Coverage.Count))
        {
            bool Fits(Candidate other) =>
                other.PartId is not null || other.Coverage.Batches.All(index.Coverage.Contains);
            Candidate? Claim(Table table) =>
                table == Tables.Trajectories
                    ? index
                    : unclaimed.Find(other => other.File.Table == table && Fits(other));

            List<Candidate> members = [.. index.PartTables.Select(Claim).OfType<Candidate>()];
            unclaimed.RemoveAll(members.Contains);
            parts.Insert(0, PartOf(members, [.. index.PartTables.Except(members.Select(member => member.File.Table))]));
        }
        if (unclaimed.Count > 0)
            parts.Add(PartOf(unclaimed, [Tables.Trajectories]));
        return parts;
    }

    private static BrokenPart PartOf(List<Candidate> members, List<Table> lost) =>
        new(members.ConvertAll(member => member.Path), members.ConvertAll(member => member.File), lost);

    private sealed class Candidate(PartFile file, string path)
    {
        private readonly Dictionary<string, string> metadata = ParquetFile.Metadata(path);

        public PartFile File => file;
        public string Path { get; } = path;
        public string? PartId => metadata.GetValueOrDefault(Part.IdKey);
        public bool IsAddition => Addition.IsMarkedIn(metadata);
        public int Rank => PartTables.ToList().IndexOf(file.Table);
        public IEnumerable<Table> PartTables =>
            metadata.GetValueOrDefault(Part.TablesKey, file.Table.Name).Split(',').Select(Tables.Named);
        public Coverage Coverage => field ??= PartFile.CoverageOf(Path);
    }
}
