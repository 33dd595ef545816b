namespace Chemotaxis.Campaigns;

/// <summary>A row that is not blank, with its cells trimmed.</summary>
/// <param name="Number">Its row in a spreadsheet, from 1.</param>
internal sealed record TextRow(int Number, string[] Cells, bool StartsQuoted = false)
{
    public bool LooksLikeComment => !StartsQuoted && Cells[0].StartsWith('#') && !IsFormulaError(Cells[0]);

    /// <summary>Such as #DIV/0!, #NAME? and #N/A.</summary>
    private static bool IsFormulaError(string cell) =>
        cell is "#N/A" || (cell is [.., '!' or '?'] && !cell.Any(char.IsLower));
}
