namespace Chemotaxis.Campaigns;

/// <summary>Where something was written, for error messages.</summary>
/// <param name="Line">From 1; zero for the file as a whole.</param>
/// <param name="Column">For a cell of a sheet, its column; the line is then its row.</param>
internal sealed record Origin(string File, int Line = 0, string? Column = null)
{
    public BadInputException Refuse(string message, Exception? cause = null) => new($"{this}: {message}", cause);

    /// <summary>A user's text in quotes, cut short and kept on one line.</summary>
    public static string Quote(string text) =>
        "\""
        + string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? '?' : letter))
        + (text.Length > 60 ? "...\"" : "\"");

    public override string ToString() =>
        this switch
        {
            { Line: 0 } => File,
            { Column: null } => $"{File}:{Line}",
            _ => $"{File}:{Line} (row {Line}, column {Column})",
        };
}
