namespace Chemotaxis.Campaigns;

/// <summary>Reads a table that a spreadsheet, pandas, R or a pipeline saved: one section for each row, without its empty cells.</summary>
internal static class SheetReader
{
    public static IEnumerable<Section> Read(InputFile file, SheetColumns columns) =>
        file.Content.AsSpan().StartsWith("PAR1"u8) ? ParquetSheet.Read(file, columns) : Read(TextSheet.Split(file, columns), columns);

    private static IEnumerable<Section> Read(TextSheet sheet, SheetColumns columns)
    {
        var keys = Keys(sheet, columns);
        var numbers = new NumberStyle(sheet.Separator, sheet.Rows.SelectMany(
            row => row.Cells.Where((_, column) => keys.ElementAtOrDefault(column) is { } key && !SheetColumns.HoldsText(key))));
        foreach (var row in sheet.Rows)
        {
            var section = new Section(new(sheet.Path, row.Number));
            for (var column = 0; column < row.Cells.Length; column++)
            {
                // R writes a missing value as NA.
                if (row.Cells[column] is not (not ("" or "NA") and var cell)) continue;
                if (column >= keys.Length || (column > 0 && sheet.Header.Cells[column] == ""))
                {
                    throw new Origin(sheet.Path, row.Number, $"{column + 1}").Refuse($"{Origin.Quote(cell)} stands under no heading. "
                        + (sheet.Separator == ',' ? "If the commas are decimal commas, save the file with semicolons between columns." : "Name its column, or remove it."));
                }
                if (keys[column] is not { } key) continue;
                var origin = new Origin(sheet.Path, row.Number, key);
                section.Add(new(key, SheetColumns.HoldsText(key) ? Text(key, cell) : numbers.Read(cell, origin), origin));
            }
            yield return section;
        }
    }

    private static string?[] Keys(TextSheet sheet, SheetColumns columns)
    {
        var keys = new string?[sheet.Header.Cells.Length];
        for (var column = 0; column < keys.Length; column++)
        {
            var origin = new Origin(sheet.Path, sheet.Header.Number, $"{column + 1}");
            if (sheet.Header.Cells[column] == "" || columns.KeyOf(sheet.Header.Cells[column], origin) is not { } key) continue;
            keys[column] = keys.Contains(key) ? throw origin.Refuse($"There are two columns named {key}. Keep one of them.") : key;
        }
        return keys;
    }

    /// <summary>Takes off the apostrophe with which an exported label is kept from being a formula.</summary>
    private static string Text(string key, string cell) => key == "label" && cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
}
