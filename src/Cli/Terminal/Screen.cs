using Spectre.Console;

namespace Chemotaxis.Cli;

/// <param name="Rank">Where not all columns fit, those of the highest rank go first.</param>
internal sealed record TextColumn(string Heading, IReadOnlyList<string> Cells, int Rank);

/// <summary>
/// Results go to standard output and all else to standard error: in colour on a terminal, plain in a pipe or with
/// NO_COLOR.
/// </summary>
internal static class Screen
{
    /// <summary>Set while a progress bar is up, so that lines appear above it.</summary>
    public static IAnsiConsole? Live { get; set; }

    public static bool ErrorIsTerminal =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void Log(string line)
    {
        if (Live is { } console)
            console.WriteLine(Printable(line));
        else
            Console.Error.WriteLine(Printable(line));
    }

    /// <summary>
    /// Writes a file's content to standard output. Unlike a message, it must not be dropped in silence.
    /// </summary>
    public static void Data(string text) =>
        Console.OpenStandardOutput().Write(System.Text.Encoding.UTF8.GetBytes(text));

    public static IAnsiConsole Open(TextWriter writer, bool isTerminal)
    {
        var plain = !isTerminal || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isTerminal ? AnsiSupport.Yes : AnsiSupport.No,
                ColorSystem = plain ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
                Interactive = isTerminal ? InteractionSupport.Yes : InteractionSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        if (!isTerminal || console.Profile.Width < 20)
            console.Profile.Width = isTerminal ? 80 : 4000;
        return console;
    }

    public static void Table(IEnumerable<string> headings, IEnumerable<IReadOnlyList<string>> rows) =>
        Table([.. headings.Select((heading, k) => new TextColumn(heading, [.. rows.Select(row => row[k])], Rank: k))]);

    /// <summary>
    /// Fits the terminal by leaving columns out, and never wraps. Returns the headings that it shows.
    /// </summary>
    public static List<string> Table(List<TextColumn> columns)
    {
        const int gap = 2,
            mostLetters = 28;
        var console = Open(Console.Out, !Console.IsOutputRedirected);
        string Cut(string text) =>
            text.Length > mostLetters && !Console.IsOutputRedirected
                ? $"{text[..(mostLetters / 2)]}…{text[^(mostLetters / 2 - 1)..]}"
                : text;
        int Width(TextColumn column) =>
            column.Cells.Append(column.Heading).Max(cell => Printable(Cut(cell)).GetCellWidth()) + gap;

        List<TextColumn> shown = [.. columns];
        while (shown.Count > 1 && shown.Sum(Width) - gap > console.Profile.Width)
            shown.RemoveAt(shown.FindLastIndex(column => column.Rank == shown.Max(each => each.Rank)));

        List<int> widths = shown.ConvertAll(Width);
        string Padded(string cell, int column) =>
            new string(' ', widths[column] - Printable(Cut(cell)).GetCellWidth()) + Printable(Cut(cell));
        Console.WriteLine(string.Concat(shown.Select(column => column.Heading).Select(Padded))[gap..]);
        for (var row = 0; row < shown[0].Cells.Count; row++)
            Console.WriteLine(string.Concat(shown.Select(column => column.Cells[row]).Select(Padded))[gap..].TrimEnd());
        return shown.ConvertAll(column => column.Heading);
    }

    /// <summary>Writes to standard output, and on a terminal breaks lines between words.</summary>
    public static void Paragraph(string text) =>
        Open(Console.Out, !Console.IsOutputRedirected).WriteLine(Printable(text));

    /// <summary>A user's text must not be able to drive the terminal.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
