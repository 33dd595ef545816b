namespace Chemotaxis.Cli;

internal static class ExportCommand
{
    private static readonly Argument<string> Table = new("TABLE")
    {
        Description = string.Join(", ", Export.TableNames) + ", or a design's sensitivity",
    };
    private static readonly Option<string> Out = Options.Text(
        "--out",
        "FILE",
        "Write here instead of to standard output"
    );

    public static Command Create()
    {
        var command = new Command("export", "Write a table as CSV") { Options.Folder, Table, Out, Options.LabUnits };
        command.SetAction(Write);
        return command.WithExample("chemotaxis export results summary --out summary.csv");
    }

    private static void Write(ParseResult parsed)
    {
        var folder = Options.FolderIn(parsed);
        var path = parsed.GetValue(Out);
        if (
            Path.GetExtension(path)?.ToLowerInvariant()
            is ".parquet"
                or ".xlsx"
                or ".xls"
                or ".json"
                or ".html"
                or ".toml"
                or ".gz"
        )
            throw new BadInputException(
                $"export writes CSV, which {path} would not be taken for. End the name in .csv."
            );
        var batches = Export.Read(folder, parsed.GetRequiredValue(Table).ToLowerInvariant(), Screen.Log);
        var laboratory = parsed.GetValue(Options.LabUnits) ? Export.ScalesOf(folder) : null;
        if (path is not null)
            OutputFile.Write(path, folder, stream => Csv.Write(stream, batches, laboratory));
        else
            Csv.Write(Console.OpenStandardOutput(), batches, laboratory);
    }
}
