namespace Chemotaxis.Results;

/// <summary>Any table of a results folder, by name.</summary>
internal static class Export
{
    public static readonly string[] TableNames =
    [
        "summary",
        "points",
        .. Tables.All.Reverse().Select(table => table.Name),
    ];

    /// <summary>
    /// The table's row groups, with their units. Whatever is wrong with the request is refused before the first.
    /// </summary>
    public static IEnumerable<RecordBatch> Read(ResultsFolder folder, string name, Action<string> warn)
    {
        var contents = FolderContents.Of(folder);
        if (name is "summary" or "points")
        {
            var batch = ReadWhole(folder, name == "summary" ? folder.Summary : folder.Points);
            contents.Warn(warn);
            return [WithUnits(batch, Summary.UnitOf)];
        }
        if (name == "sensitivity")
        {
            return Disk.Exists(folder.Sensitivity)
                ? [ReadWhole(folder, folder.Sensitivity)]
                : throw new BadInputException(
                    $"{folder.Root} has no sensitivity: only a finished [design] gives that."
                );
        }
        var table = Tables.Find(name)
            ?? throw new BadInputException(
                $"There is no table \"{name}\". The tables are {string.Join(", ", TableNames)}."
            );
        if (!contents.Own.Output.Includes(table) && !contents.FilesOf(table).Any())
            throw new BadInputException(
                $"{folder.Root} has no {name}: its campaign does not ask for them under [output]."
            );
        List<PartFile> files = [.. contents.Require(warn, table).FilesOf(table)];
        if (files.Find(file => !file.IsIntactAt(file.PathIn(folder))) is { } damaged)
            throw Damage.NeedsRepair(folder, $"{damaged.PathIn(folder)} is damaged.");
        if (contents.Spooled().Any(segment => segment.Entries.Count > 0))
            warn(
                "More rows are saved but not yet in the tables. A run moves them there within a minute, "
                    + "and when it ends."
            );
        else if (RunStatus.Read(folder) is { State: not RunStatus.Finished })
            warn("This campaign is not finished, so more rows are on their way.");
        if (files.Count == 0)
            return RecordBatches.FromRows(table, []);

        Unit? UnitOf(string column) => table.Columns.FirstOrDefault(each => each.Name == column)?.Unit;
        return files
            .SelectMany(file => ParquetFile.Read(file.PathIn(folder)))
            .Select(batch => WithUnits(batch, UnitOf));
    }

    /// <summary>The folder's summary, or its points.</summary>
    public static RecordBatch ReadWhole(ResultsFolder folder, string path)
    {
        var own = folder.Open().ProvenanceIn(Scales.Default);
        if (!Disk.Exists(path))
        {
            var name = Path.GetFileNameWithoutExtension(path);
            throw new BadInputException(
                $"{folder.Root} has no {name} yet. A run writes it within a minute, and when it ends."
            );
        }
        if (own.IsForeign(path))
            throw Damage.NeedsRepair(folder, Damage.Foreign(path));
        return Damage.OrNull(() => ParquetFile.ReadWhole(path))
            ?? throw Damage.NeedsRepair(folder, $"{path} is damaged.");
    }

    public static Scales ScalesOf(ResultsFolder folder) => Provenance.Of(folder.Points)?.Scales ?? Scales.Default;

    private static RecordBatch WithUnits(RecordBatch batch, Func<string, Unit?> unitOf) =>
        new([.. batch.Columns.Select(column => column with { Unit = unitOf(column.Name) ?? Unit.None })]);
}
