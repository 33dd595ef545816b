namespace Chemotaxis.Campaigns;

/// <summary>
/// Finds a sheet's separator and header together: they are the ones under which most columns are known.
/// </summary>
internal sealed class HeaderSearch(Predicate<string> isKnown)
{
    /// <param name="tops">The first rows of the file, as each separator splits them.</param>
    /// <returns>Null if no row names a known column.</returns>
    public (char Separator, TextRow Header)? Find(Dictionary<char, List<TextRow>> tops)
    {
        var candidates = tops.SelectMany(top => top.Value.Select(row => new Candidate(top.Key, row, Known(row))))
            .Where(candidate => candidate.Known > 0)
            .ToList();
        // A comment may name columns too. It is the header, as NumPy writes one, only if no plain row can be.
        if (candidates.Exists(IsPlainHeader))
            candidates.RemoveAll(candidate => candidate.Row.LooksLikeComment);
        // A title's words are separated by spaces too, so spaces count only where nothing else makes a header.
        if (candidates.Exists(candidate => candidate.Separator != ' '))
            candidates.RemoveAll(candidate => candidate.Separator == ' ');
        if (candidates.MaxBy(candidate => candidate.Known) is not { } best)
            return null;

        // A title may happen to be a column's name. The header is then the last of such rows.
        var below = tops[best.Separator].SkipWhile(row => row != best.Row).Skip(1);
        var header = below.TakeWhile(row => Known(row) == best.Known && !row.LooksLikeComment).LastOrDefault(best.Row);
        return (best.Separator, header);
    }

    public int Known(TextRow row) => row.Cells.Count(cell => isKnown(cell.TrimStart('#')));

    /// <summary>A title or a row of data may hold a column's name too, but not in most of its cells.</summary>
    private static bool IsPlainHeader(Candidate candidate) =>
        !candidate.Row.LooksLikeComment && 2 * candidate.Known > candidate.Row.Cells.Count(cell => cell != "");

    private sealed record Candidate(char Separator, TextRow Row, int Known);
}
