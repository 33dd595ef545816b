namespace Chemotaxis.Equations;

/// <summary>Text to parse, and where it stands in a user's file.</summary>
/// <param name="FirstLine">The line of the file on which the text begins.</param>
/// <param name="FirstColumn">The same for the column.</param>
/// <param name="SpansLines">False if the text's line breaks are written as \n, within one line of the file.</param>
internal sealed record Source(string Text, string File, int FirstLine = 1, int FirstColumn = 1, bool SpansLines = true)
{
    /// <summary>Whether the program wrote it. A mistake is then pinned on the user's line that led there.</summary>
    public bool IsBuiltIn => File == "";
}

/// <summary>A character of a <see cref="Source"/>.</summary>
internal readonly record struct Place(Source Source, int Offset)
{
    private const int MostShown = 100;

    /// <summary>The file, line and column, the message, and the line itself with a caret.</summary>
    public EquationException Mistake(string message)
    {
        var before = Source.Text[..Offset];
        var lineStart = before.LastIndexOf('\n') + 1;
        var breaks = Source.SpansLines ? before.Count(letter => letter == '\n') : 0;
        var column = breaks == 0 ? Source.FirstColumn + Offset : Offset - lineStart + 1;

        var from = Math.Max(lineStart, Offset - MostShown / 2);
        var shown = Source.Text[from..].TakeWhile(letter => letter != '\n').Take(MostShown);
        var line = string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter));
        var indent = new string(' ', Source.Text[from..Offset].EnumerateRunes().Count());
        return new($"{Source.File}:{Source.FirstLine + breaks}:{column}: {message}\n    {line}\n    {indent}^");
    }
}

/// <summary>A mistake in a user's equations.</summary>
internal sealed class EquationException(string message) : Exception(message)
{
    /// <summary>Whether the mistake is a name that these equations lack, and others might have.</summary>
    public bool IsUnknownName { get; set; }
}
