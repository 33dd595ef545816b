namespace Chemotaxis.Campaigns;

/// <summary>
/// Reads a table that a spreadsheet, pandas, R or a pipeline saved: one section for each row, without its empty cells.
/// </summary>
internal static class SheetReader
{
    public static IEnumerable<Section> Read(InputFile file, SheetColumns columns) =>
        file.IsParquet ? ParquetSheet.Read(file, columns) : Read(TextSheet.Split(file, columns), columns);

    /// <summary>If this is a results folder's table of points, the columns of that campaign's own parameters.</summary>
    public static IEnumerable<string> OwnColumns(InputFile file)
    {
        var names = file.IsParquet
            ? ParquetSheet.ColumnNames(file)
            : TextDecoder.Decode(file).Split('\n', 2)[0].Split(',');
        return names.Contains("point_id") && names.Contains("equations")
            ? names.SkipWhile(name => name != SheetColumns.Coordinates).Skip(1).TakeWhile(name => name != "replicates")
            : [];
    }

    private static IEnumerable<Section> Read(TextSheet sheet, SheetColumns columns)
    {
        var headings = Headings(sheet, columns);
        var numbers = new NumberStyle(
            sheet.Header.Cells.Length > 1 ? sheet.Separator : null,
            sheet.Rows.SelectMany(row =>
                row.Cells.Where((_, column) => headings.ElementAtOrDefault(column) is { HoldsText: false })
            )
        );
        SummaryRows.Refuse(sheet, headings);
        var lastNeeded = Array.FindLastIndex(headings, heading => heading is { Key: not "label" });
        foreach (var row in sheet.Rows)
        {
            var section = new Section(new(sheet.Path, row.Number));
            // Which of its cells is missing cannot be told. It may also be a note, or the end of a file that was cut
            // short.
            if (row.Cells.Length <= lastNeeded)
                throw new Origin(sheet.Path, row.Number, headings[lastNeeded]?.Key).Refuse(
                    "This row has fewer cells than the header. Give it all its separators, "
                        + "write NA in an empty cell, or remove the row."
                );
            for (var column = 0; column < row.Cells.Length; column++)
            {
                var cell = row.Cells[column];
                // R writes a missing value as NA.
                if (cell is "" or "NA")
                    continue;
                if (column >= headings.Length || (column > 0 && sheet.Header.Cells[column] == ""))
                {
                    throw new Origin(sheet.Path, row.Number, $"{column + 1}").Refuse(
                        $"{Origin.Quote(cell)} stands under no heading. "
                            + (
                                sheet.Separator == ','
                                    ? "If the commas are decimal commas, save the file with semicolons between columns."
                                    : "Name its column, or remove it."
                            )
                    );
                }
                if (headings[column] is not { } heading)
                    continue;
                var origin = new Origin(sheet.Path, row.Number, heading.Key);
                var value = heading.HoldsText
                    ? Text(heading.Key, cell)
                    : numbers.Read(cell, heading.HoldsCounts, origin);
                section.Add(heading.EntryOf(value, origin));
            }
            yield return section;
        }
    }

    private static Heading?[] Headings(TextSheet sheet, SheetColumns columns)
    {
        var headings = new Heading?[sheet.Header.Cells.Length];
        for (var column = 0; column < headings.Length; column++)
        {
            var origin = new Origin(sheet.Path, sheet.Header.Number, $"{column + 1}");
            if (sheet.Header.Cells[column] == "" || columns.Read(sheet.Header.Cells[column], origin) is not { } heading)
                continue;
            headings[column] = headings.Any(other => other?.Key == heading.Key)
                ? throw origin.Refuse($"There are two columns named {heading.Key}. Keep one of them.")
                : heading;
        }
        // Rows that have names, and not just numbers, keep them as labels.
        if (
            SheetColumns.IsIndex(sheet.Header.Cells[0])
            && columns.Names.Contains("label")
            && headings.All(heading => heading?.Key != "label")
            && sheet.Rows.Any(row => !row.Cells[0].All(char.IsAsciiDigit))
        )
            headings[0] = new("label");
        return headings;
    }

    /// <summary>Takes off the apostrophe with which an exported label is kept from being a formula.</summary>
    private static string Text(string key, string cell) =>
        key == "label" && cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;
}
