using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Chemotaxis.Campaigns;

/// <summary>
/// Delimited text, split into a header and rows. The separator is the one under which the header makes most sense.
/// </summary>
internal sealed record TextSheet(string Path, char Separator, TextRow Header, List<TextRow> Rows)
{
    private const int MostTitleRows = 50;

    /// <summary>The semicolon is first, so that a lone column of decimal commas is not split.</summary>
    private static readonly char[] Separators = [';', '\t', ',', '|', ' '];

    public static TextSheet Split(InputFile file, SheetColumns columns)
    {
        var (text, declared) = TakeSeparatorLine(TextDecoder.Decode(file));
        var tops = Tops(text, declared);
        var search = new HeaderSearch(heading => columns.Find(heading) is not null);
        if (search.Find(tops) is not var (separator, found))
            return WithoutHeader(file.Path, text, tops, columns);

        var titles = tops[separator].Where(row => row.Number < found.Number && !row.LooksLikeComment);
        if (titles.FirstOrDefault(row => row.Cells.Count(NumberStyle.LooksNumeric) >= search.Known(found)) is { } stray)
        {
            throw new Origin(file.Path, stray.Number).Refuse(
                $"This row holds numbers, but the header is below it, in row {found.Number}. Move the header up."
            );
        }
        var header = WithoutCommentSign(found, separator);
        List<TextRow> rows =
        [
            .. Parse(text, separator, file.Path, after: header.Number).Take(Parameters.MostCells + 1),
        ];
        RefuseCommentAmong(rows, file.Path);
        if (HasRowNames(header, rows, separator, columns))
            header = header with { Cells = ["", .. header.Cells] };
        return new(file.Path, separator, header, rows);
    }

    /// <summary>
    /// The header and the first rows, for a reader that streams the rest. Null if no row has a known heading.
    /// </summary>
    /// <param name="beginning">Whole lines from the start of the file.</param>
    public static TextSheet? Beginning(string path, string beginning, Predicate<string> isKnown)
    {
        var (text, declared) = TakeSeparatorLine(beginning);
        if (new HeaderSearch(isKnown).Find(Tops(text, declared)) is not var (separator, found))
            return null;
        return new(
            path,
            separator,
            WithoutCommentSign(found, separator),
            [.. Parse(text, separator, strictFor: null, found.Number)]
        );
    }

    private static Dictionary<char, List<TextRow>> Tops(string text, char? declared) =>
        (declared is { } only ? [only] : Separators).ToDictionary(
            each => each,
            each => Parse(text, each, strictFor: null).Take(MostTitleRows).ToList()
        );

    private static void RefuseCommentAmong(List<TextRow> rows, string path)
    {
        // If every row begins so, they are labels such as #1.
        if (rows.Find(row => row.LooksLikeComment) is not { } comment || rows.TrueForAll(row => row.LooksLikeComment))
            return;
        throw new Origin(path, comment.Number).Refuse(
            "This row begins with #, so it may be data or a comment. Delete the row, "
                + "or the #; or put another column first."
        );
    }

    /// <summary>
    /// R's write.table gives row names no heading, not even an empty one, so each row has a cell too many.
    /// A decimal comma in a file of commas has that effect too, so there must be some other sign.
    /// </summary>
    private static bool HasRowNames(TextRow header, List<TextRow> rows, char separator, SheetColumns columns)
    {
        if (
            rows.Count == 0
            || !rows.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1 && row.Cells[^1] != "")
        )
            return false;
        static bool IsNumber(string cell) => NumberStyle.LooksNumeric(cell);
        static bool IsWord(string cell) => !IsNumber(cell) && cell is not ("none" or "NA" or "");

        var areQuoted = rows.TrueForAll(row => row.StartsQuoted);
        var areQuotedNumbers =
            areQuoted && rows.TrueForAll(row => IsNumber(row.Cells[0]) && !row.Cells[0].Contains(','));
        var countUp =
            separator != ',' && rows.Count > 1 && rows.Index().All(each => each.Item.Cells[0] == $"{each.Index + 1}");
        // Under a heading of numbers the first cell cannot be a word, and under one of text the second cannot be half a
        // number.
        var misfitsOtherwise = columns.Find(header.Cells[0]) switch
        {
            { HoldsText: false } => rows.Exists(row =>
                IsWord(row.Cells[0]) && (areQuoted || char.IsLetter(row.Cells[0][0]))
            ),
            _ => areQuoted && rows.TrueForAll(row => IsWord(row.Cells[1])),
        };
        return areQuotedNumbers || countUp || misfitsOtherwise;
    }

    /// <summary>NumPy writes a header as a comment.</summary>
    private static TextRow WithoutCommentSign(TextRow header, char separator) =>
        header.Cells switch
        {
            ["#", .. var rest] when separator == ' ' => header with { Cells = rest },
            [['#', .. var first], .. var rest] => header with { Cells = [first.Trim(), .. rest] },
            _ => header,
        };

    private static TextSheet WithoutHeader(
        string path,
        string text,
        Dictionary<char, List<TextRow>> tops,
        SheetColumns columns
    )
    {
        foreach (var (separator, top) in tops)
        {
            if (
                !columns.CanLackHeader
                || top is not [var first, ..]
                || first.Cells.Count(cell => cell != "") != columns.Names.Length
                || !first.Cells.Take(columns.Names.Length).All(NumberStyle.LooksNumeric)
            )
                continue;
            if (first.Cells is ["0", "1", ..])
                throw new Origin(path, first.Number).Refuse(
                    "The row 0, 1 may be a cell, or the header that pandas gives an array. Put the header x, "
                        + "y above the cells."
                );
            return new(
                path,
                separator,
                new(0, columns.Names),
                [.. Parse(text, separator, path).Take(Parameters.MostCells + 1)]
            );
        }
        var likeliest = tops.Where(top => top.Key != ' ')
            .SelectMany(top => top.Value.Take(1))
            .MaxBy(row => row.Cells.Length);
        var heading = likeliest?.Cells.FirstOrDefault(cell => cell != "")
            ?? throw new Origin(path).Refuse("The file is empty.");
        throw new Origin(path, likeliest.Number).Refuse(
            $"No row names a known column; the first begins with {Origin.Quote(heading)}. "
                + $"{Spelling.Suggest(heading, columns.Names)}"
        );
    }

    /// <summary>
    /// Excel reads, and some programs write, a first line such as <c>sep=;</c>. It is left as a blank row.
    /// </summary>
    private static (string Text, char? Separator) TakeSeparatorLine(string text)
    {
        var end = text.IndexOf('\n') is >= 0 and var found ? found : text.Length;
        var line = text[..end].TrimStart('"');
        return
            line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && line.Length > 4
            && Separators.Contains(line[4])
            ? (text[end..], line[4])
            : (text, null);
    }

    /// <param name="strictFor">
    /// The file's name, to refuse bad quoting; null while separators are only being tried.
    /// </param>
    private static IEnumerable<TextRow> Parse(string text, char separator, string? strictFor, int after = 0)
    {
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator.ToString(),
                IgnoreBlankLines = false,
                WhiteSpaceChars = separator == ' ' ? [] : [' '],
                TrimOptions = separator == ' ' ? TrimOptions.None : TrimOptions.Trim,
                BadDataFound = null,
                ExceptionMessagesContainRawData = false,
            }
        );
        while (parser.Read())
        {
            if (parser.Row <= after)
                continue;
            if (strictFor is not null)
                Check(parser, separator, new(strictFor, parser.Row));
            string[] cells =
            [
                .. (parser.Record ?? [])
                    .Take(Limits.SheetColumns)
                    .Select(cell => cell.Trim())
                    .Where(cell => separator != ' ' || cell != ""),
            ];
            if (cells.Any(cell => cell != ""))
                yield return new(parser.Row, cells, parser.RawRecord.TrimStart(' ').StartsWith('"'));
        }
    }

    private static void Check(CsvParser parser, char separator, Origin origin)
    {
        if (
            parser.Count > Limits.SheetColumns
            && parser.Record?.Skip(Limits.SheetColumns).Any(cell => cell.Trim() != "") == true
        )
            throw origin.Refuse($"This row is past the limit of {Limits.SheetColumns} columns.");
        // An open quote swallows the rows after it.
        var raw = parser.RawRecord;
        if (
            raw.AsSpan().Count('"') % 2 == 1
            && (
                raw.TrimStart().StartsWith('"')
                || raw.Replace(" ", "").Contains($"{separator}\"")
                || raw.TrimEnd().Contains('\n')
            )
        )
            throw origin.Refuse("A quote opens in this row and never closes. Close it, or remove it.");
    }
}
