namespace Chemotaxis.Results;

/// <summary>Any table of a results folder, by name.</summary>
internal static class Export
{
    public static readonly string[] TableNames = ["summary", "points", .. Tables.All.Reverse().Select(table => table.Name)];

    /// <summary>The table's row groups, with their units. Whatever is wrong with the request is refused before the first.</summary>
    public static IEnumerable<Sheet> Read(ResultsFolder folder, string name)
    {
        var recording = folder.Open().Output;
        if (name is "summary" or "points")
        {
            var path = name == "summary" ? folder.Summary : folder.Points;
            if (!File.Exists(path))
                throw new BadInputException($"{folder.Root} has no {name} yet. A run writes it within a minute, and when it ends.");
            var sheet = Damage.OrNull(() => ParquetFile.ReadWhole(path)) ?? throw Damage.NeedsRepair(folder, $"{path} is damaged.");
            return [WithUnits(sheet, Summary.UnitOf)];
        }
        var table = Tables.Find(name)
            ?? throw new BadInputException($"There is no table \"{name}\". The tables are {string.Join(", ", TableNames)}.");
        if (table != Tables.Trajectories && !recording.Analyses.Contains(name)
            && (name switch { "tracks" => recording.Tracks, "cells" => recording.Cells, _ => 0 }) == 0)
            throw new BadInputException($"{folder.Root} has no {name}: its campaign does not ask for them under [output].");
        List<string> files = [.. folder.FilesOf(table)];
        if (files.Find(file => !PartFile.MatchesItsName(file)) is { } damaged) throw Damage.NeedsRepair(folder, $"{damaged} is damaged.");
        return files.Count == 0 ? RowSheets.ToSheets(table, [])
            : files.SelectMany(file => ParquetFile.Read(file))
                .Select(sheet => WithUnits(sheet, column => table.Columns.FirstOrDefault(each => each.Name == column)?.Unit));
    }

    public static Scales ScalesOf(ResultsFolder folder) => Provenance.Of(folder.Points)?.Scales ?? Scales.Default;

    private static Sheet WithUnits(Sheet sheet, Func<string, Unit?> unitOf) =>
        new([.. sheet.Columns.Select(column => column with { Unit = unitOf(column.Name) ?? Unit.None })]);
}
