using System.Globalization;
using nietras.SeparatedValues;

namespace Chemotaxis.Experiments;

/// <summary>
/// Reads delimited text. The sheet reader finds the separator and the header, and the rows are then streamed.
/// </summary>
internal sealed class TextTracks
{
    private static readonly NumberFormatInfo WithComma = new()
    {
        NumberDecimalSeparator = ",",
        NumberGroupSeparator = ".",
    };

    private readonly TextSheet sheet;
    private readonly string[] headings;
    private readonly TrackColumns columns;
    private readonly NumberStyle style;
    private readonly NumberFormatInfo usualNumbers;

    /// <summary>The rows below the header that only describe the columns.</summary>
    private readonly List<TextRow> subheadings;

    /// <param name="beginning">Whole lines from the start of the file.</param>
    public TextTracks(string path, string beginning, TrackOptions options)
    {
        sheet = TextSheet.Beginning(path, beginning, heading => TrackColumns.IsKnown(heading, options))
            ?? throw new Origin(path).Refuse(
                "No row has a known heading, such as track, frame, x or y. "
                    + $"Name the columns with {options.Spell("columns")} \"track=A,frame=B,x=C,y=D\"."
            );
        headings = sheet.Header.Cells;
        columns = new(headings, options, new(path, sheet.Header.Number));
        // R writes no heading above its row names.
        if (sheet.Rows.Count > 0 && columns[Role.Dummy] < 0 && sheet.Rows.TrueForAll(HasRowName))
        {
            headings = ["", .. headings];
            columns = new(headings, options, new(path, sheet.Header.Number));
        }

        subheadings = [.. sheet.Rows.Take(3).TakeWhile(row => !row.Cells.Any(NumberStyle.LooksNumeric))];
        var rows = sheet.Rows.Skip(subheadings.Count).ToList();
        style = new(
            sheet.Separator,
            rows.SelectMany(row => new[] { Role.X, Role.Y, Role.Time }.Select(role => CellOf(row, role)))
        );
        usualNumbers = style.HasDecimalComma ? WithComma : NumberFormatInfo.InvariantInfo;
        // A name for each frame is no name of a movie.
        var namesImages =
            columns[Role.Movie] >= 0 && Spelling.Normal(columns.HeadingOf(Role.Movie)) is "image_name" or "file";
        if (
            namesImages
            && options.Columns?.ContainsKey(Role.Movie) != true
            && rows.Zip(rows.Skip(1)).All(IsNoStepWithinMovie)
        )
            columns.Ignore(Role.Movie);
    }

    public RawSpots Read(TextReader text)
    {
        var table = new TableSpots(sheet.Path, columns);
        if (UnitBelow(Role.Y) is { } ofY && ofY != UnitBelow(Role.X))
            throw new Origin(sheet.Path, subheadings[^1].Number).Refuse("x and y must have the same unit.");
        table.Spots.DecimalMark = style.HasDecimalComma ? ',' : '.';
        table.Spots.LengthUnit ??= UnitBelow(Role.X);
        table.Spots.TimeUnit ??= UnitBelow(Role.Time);
        var skipped = (subheadings.LastOrDefault() ?? sheet.Header).Number;
        for (var line = 0; line < skipped; line++)
            text.ReadLine();

        var options = new SepReaderOptions(new Sep(sheet.Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        var lastNeeded = Enum.GetValues<Role>().Max(role => columns[role]);
        var x = columns[Role.X];
        List<int> filled = [];
        using var reader = options.From(text);
        while (reader.MoveNext())
        {
            var line = reader.Current;
            var row = new Row(this, line, skipped + line.LineNumberFrom, FindCells(line, filled));
            if (row.IsBlankOrComment)
                continue;
            row.RefuseIfBroken(lastNeeded);
            // MetaMorph repeats its header whenever it logs.
            if (!row.Text(x).SequenceEqual(headings[x]))
                table.Add(row);
        }
        return table.Spots;
    }

    private bool HasRowName(TextRow row) =>
        row.Cells.Length == headings.Length + 1 && row.Cells[^1] != "" && (row.StartsQuoted || sheet.Separator != ',');

    private bool IsNoStepWithinMovie((TextRow First, TextRow Second) rows) =>
        CellOf(rows.First, Role.Movie) != CellOf(rows.Second, Role.Movie)
        || (CellOf(rows.First, Role.Frame), CellOf(rows.First, Role.Time))
            == (CellOf(rows.Second, Role.Frame), CellOf(rows.Second, Role.Time));

    private string CellOf(TextRow row, Role role) => row.Cells.ElementAtOrDefault(columns[role]) ?? "";

    /// <summary>TrackMate has a row of units, in brackets.</summary>
    private string? UnitBelow(Role role) =>
        subheadings
            .Select(row => CellOf(row, role))
            .LastOrDefault(cell =>
                cell is ['(' or '[', ..]
                || Quantity.SizeOf(cell, role == Role.Time ? Unit.Time : Unit.Length) is not null
            )
            ?.Trim('(', ')', '[', ']');

    /// <summary>Several spaces count as one separator. Null for any other separator.</summary>
    private List<int>? FindCells(SepReader.Row line, List<int> filled)
    {
        if (sheet.Separator != ' ')
            return null;
        filled.Clear();
        for (var k = 0; k < line.ColCount; k++)
        {
            if (!line[k].Span.IsEmpty)
                filled.Add(k);
        }
        return filled;
    }

    private readonly ref struct Row(TextTracks file, SepReader.Row line, int number, List<int>? filled) : ITableRow
    {
        private readonly SepReader.Row line = line;

        private Origin Place => new(file.sheet.Path, number);

        public int Count => filled?.Count ?? line.ColCount;

        public bool IsBlankOrComment
        {
            get
            {
                for (var column = 0; column < Count; column++)
                {
                    // A name such as #7 is no comment.
                    if (Text(column).Trim("\0\u001A") is { IsEmpty: false } first)
                        return first is ['#'] or ['#', ' ', ..] || (first[0] == '#' && Count == 1);
                }
                return true;
            }
        }

        public ReadOnlySpan<char> Text(int column) => line[filled?[column] ?? column].Span.Trim();

        public double Number(int column)
        {
            var cell = Text(column);
            if (double.TryParse(cell, NumberStyles.Float, file.usualNumbers, out var value))
                return value;
            if (TableSpots.IsEmpty(cell))
                return double.NaN;
            var origin = new Origin(file.sheet.Path, number, file.headings[column]);
            return file.style.Read(cell.ToString(), isCount: false, origin) as double?
                ?? throw origin.Refuse($"{Origin.Quote(cell.ToString())} is not a number.");
        }

        public void RefuseIfBroken(int lastNeeded)
        {
            if (line.LineNumberToExcl - line.LineNumberFrom > 1)
                throw Place.Refuse("A quote opens in this row and does not close in it. Close it, or remove it.");
            if (Count > file.headings.Length && file.sheet.Separator == ',' && !Text(file.headings.Length).IsEmpty)
                throw Place.Refuse(
                    "This row has more cells than the header. If its commas are decimal commas, "
                        + "save it with semicolons."
                );
            if (Count <= lastNeeded)
                throw Place.Refuse(
                    "This row has fewer cells than the header. If the file was cut short, save it again."
                );
        }
    }
}
