using Spectre.Console;

namespace Chemotaxis.Cli;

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

    public static void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Spectre.Console.Table().Border(TableBorder.None);
        foreach (var heading in headings)
            table.AddColumn(new TableColumn(new Text(Printable(heading))).RightAligned().PadLeft(1));
        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        Open(Console.Out, !Console.IsOutputRedirected).Write(table);
    }

    /// <summary>A user's text must not be able to drive the terminal.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
