using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Chemotaxis.Campaigns;

/// <summary>A row that is not blank, with its cells trimmed.</summary>
/// <param name="Number">Its row in a spreadsheet, from 1.</param>
internal sealed record TextRow(int Number, string[] Cells, bool StartsQuoted = false)
{
    public bool LooksLikeComment => !StartsQuoted && Cells[0].StartsWith('#') && !IsFormulaError(Cells[0]);

    /// <summary>Such as #DIV/0!, #NAME? and #N/A.</summary>
    private static bool IsFormulaError(string cell) => cell is "#N/A" || (cell is [.., '!' or '?'] && !cell.Any(char.IsLower));
}

/// <summary>Delimited text, split into a header and rows. The separator is the one under which the header makes most sense.</summary>
internal sealed record TextSheet(string Path, char Separator, TextRow Header, List<TextRow> Rows)
{
    private const int MostTitleRows = 50;

    /// <summary>The semicolon is first, so that a lone column of decimal commas is not split.</summary>
    private static readonly char[] Separators = [';', '\t', ',', '|', ' '];

    public static TextSheet Split(InputFile file, SheetColumns columns)
    {
        var (text, declared) = TakeSeparatorLine(TextDecoder.Decode(file));
        char[] candidates = declared is { } only ? [only] : Separators;
        int Known(TextRow row) => row.Cells.Count(cell => columns.Find(cell.TrimStart('#')) is not null);
        var tops = candidates.ToDictionary(each => each, each => Parse(text, each, strictFor: null).Take(MostTitleRows).ToList());
        // A title's words are separated by spaces too, so spaces count only where nothing else makes a header.
        var separator = candidates.MaxBy(
            each => tops[each].Select(Known).DefaultIfEmpty().Max() is var known && each == ' ' ? Math.Min(known, 0.5) : known);
        var most = tops[separator].Select(Known).DefaultIfEmpty().Max();
        if (most == 0) return WithoutHeader(file.Path, text, tops, columns);

        // A comment may name the columns too, so it is the header only if no other row does.
        var top = tops[separator];
        var at = top.Index().Where(each => Known(each.Item) == most).MinBy(each => each.Item.LooksLikeComment).Index;
        // A title may happen to be a column's name. Of two such comments, the second is refused below.
        while (at + 1 < top.Count && Known(top[at + 1]) == most && !top[at + 1].LooksLikeComment) at++;
        var header = WithoutCommentSign(top[at], separator);
        if (top.Take(at).FirstOrDefault(row => row.Cells.Count(NumberStyle.LooksNumeric) >= most) is { } stray)
            throw new Origin(file.Path, stray.Number)
                .Refuse($"This row holds numbers, but the header is below it, in row {header.Number}. Move the header up.");
        List<TextRow> rows = [.. Parse(text, separator, file.Path, header.Number).Take(Parameters.MostCells + 1)];
        // If every row begins so, they are labels such as #1.
        if (rows.Find(row => row.LooksLikeComment) is { } comment && !rows.TrueForAll(row => row.LooksLikeComment))
            throw new Origin(file.Path, comment.Number).Refuse(
                "This row begins with #, so it may be data or a comment. Delete the row, or the #; or put another column first.");
        if (HasRowNames(header, rows, separator, columns)) header = header with { Cells = ["", .. header.Cells] };
        return new(file.Path, separator, header, rows);
    }

    /// <summary>R's write.table gives row names no heading, not even an empty one. A decimal comma makes a cell too many as well.</summary>
    private static bool HasRowNames(TextRow header, List<TextRow> rows, char separator, SheetColumns columns)
    {
        var splitsNoNumber = separator != ','
            || rows.Exists(row => row.Cells.Any(cell => cell.Contains('.') && NumberStyle.LooksNumeric(cell)));
        var takesNames = splitsNoNumber && columns.Find(header.Cells[0]) is { HoldsText: false };
        bool HasRowName(TextRow row) => row.Cells.Length == header.Cells.Length + 1 && row.Cells[^1] != ""
            && (row.Cells[0].All(char.IsAsciiDigit) || (takesNames && char.IsLetter(row.Cells[0][0])));
        var countsUp = separator != ',' && rows.Count > 1 && rows.Index().All(each => each.Item.Cells[0] == $"{each.Index + 1}");
        return rows.Count > 0 && rows.TrueForAll(HasRowName) && (countsUp || rows.TrueForAll(row => row.StartsQuoted));
    }

    /// <summary>NumPy writes a header as a comment.</summary>
    private static TextRow WithoutCommentSign(TextRow header, char separator) => header.Cells switch
    {
        ["#", .. var rest] when separator == ' ' => header with { Cells = rest },
        [['#', .. var first], .. var rest] => header with { Cells = [first.Trim(), .. rest] },
        _ => header,
    };

    private static TextSheet WithoutHeader(string path, string text, Dictionary<char, List<TextRow>> tops, SheetColumns columns)
    {
        foreach (var (separator, top) in tops)
        {
            if (!columns.CanLackHeader || top is not [var first, ..] || first.Cells.Count(cell => cell != "") != columns.Names.Length
                || !first.Cells.Take(columns.Names.Length).All(NumberStyle.LooksNumeric)) continue;
            if (first.Cells is ["0", "1", ..])
                throw new Origin(path, first.Number)
                    .Refuse("The row 0, 1 may be a cell, or the header that pandas gives an array. Put the header x, y above the cells.");
            return new(path, separator, new(0, columns.Names), [.. Parse(text, separator, path).Take(Parameters.MostCells + 1)]);
        }
        var likeliest = tops.Where(top => top.Key != ' ').SelectMany(top => top.Value.Take(1)).MaxBy(row => row.Cells.Length);
        var heading = likeliest?.Cells.FirstOrDefault(cell => cell != "") ?? throw new Origin(path).Refuse("The file is empty.");
        throw new Origin(path, likeliest.Number).Refuse(
            $"No row names a known column; the first begins with {Origin.Quote(heading)}. {Spelling.Suggest(heading, columns.Names)}");
    }

    /// <summary>Excel reads, and some programs write, a first line such as <c>sep=;</c>. It is left as a blank row.</summary>
    private static (string Text, char? Separator) TakeSeparatorLine(string text)
    {
        var end = text.IndexOf('\n') is >= 0 and var found ? found : text.Length;
        var line = text[..end].TrimStart('"');
        return line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && line.Length > 4 && Separators.Contains(line[4])
            ? (text[end..], line[4])
            : (text, null);
    }

    /// <param name="strictFor">The file's name, to refuse bad quoting; null while separators are only being tried.</param>
    private static IEnumerable<TextRow> Parse(string text, char separator, string? strictFor, int after = 0)
    {
        using var parser = new CsvParser(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],
            TrimOptions = separator == ' ' ? TrimOptions.None : TrimOptions.Trim,
            BadDataFound = null,
            ExceptionMessagesContainRawData = false,
        });
        while (parser.Read())
        {
            if (parser.Row <= after) continue;
            if (strictFor is not null) Check(parser, separator, new(strictFor, parser.Row));
            string[] cells = [.. (parser.Record ?? []).Take(Limits.SheetColumns).Select(cell => cell.Trim())
                .Where(cell => separator != ' ' || cell != "")];
            if (cells.Any(cell => cell != "")) yield return new(parser.Row, cells, parser.RawRecord.TrimStart(' ').StartsWith('"'));
        }
    }

    private static void Check(CsvParser parser, char separator, Origin origin)
    {
        if (parser.Count > Limits.SheetColumns && parser.Record?.Skip(Limits.SheetColumns).Any(cell => cell.Trim() != "") == true)
            throw origin.Refuse($"This row is past the limit of {Limits.SheetColumns} columns.");
        // An open quote swallows the rows after it.
        var raw = parser.RawRecord;
        if (raw.AsSpan().Count('"') % 2 == 1
            && (raw.TrimStart().StartsWith('"') || raw.Replace(" ", "").Contains($"{separator}\"") || raw.TrimEnd().Contains('\n')))
            throw origin.Refuse("A quote opens in this row and never closes. Close it, or remove it.");
    }
}
