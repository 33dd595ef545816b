using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class ReportCommand
{
    private static readonly Option<string> Out = Options.Text(
        "--out",
        "FILE",
        "Write the page here [default: DIR/report.html]"
    );

    public static Command Create()
    {
        var command = new Command("report", "Write a page with plots, tracks, failures and parameters")
        {
            Options.Folder,
            Out,
            Options.All,
            Options.LabUnits,
        };
        command.SetAction(Write);
        return command.WithExample("chemotaxis report results --lab-units");
    }

    /// <summary>
    /// Writes a folder's own page, and says which quantity diverged first if one did. The results are safe by now, so a
    /// page that cannot be drawn is no reason to fail.
    /// </summary>
    public static void TryWrite(ResultsFolder folder, Func<ShownRows> read)
    {
        try
        {
            var shown = read();
            var contents = FolderContents.Of(folder);
            var failures = Failure.In(contents, shown.Rows);
            if (failures.Find(failure => failure.Trace is not null) is { } traced)
                Screen.Log($"In replicate {traced.FirstReplicate} of point {traced.Row.Point.Id}, {traced.Trace}.");
            Durable.Replace(folder.Report, Writer(new(contents, shown, failures, inLabUnits: false)));
            Screen.Log($"Report: {folder.Report}");
        }
        catch (Exception fault)
        {
            Screen.Log($"The report could not be written: {fault.GetBaseException().Message}");
        }
    }

    private static void Write(ParseResult parsed)
    {
        var folder = Options.FolderIn(parsed);
        var path = parsed.GetValue(Out) ?? folder.Report;
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm" or ""))
            throw new BadInputException(
                $"report writes a page, so end {path} in .html. For a figure, use `chemotaxis plot`."
            );
        var contents = FolderContents.Of(folder);
        contents.Warn(Screen.Log);
        var shown = ShownRows.In(folder, parsed.GetValue(Options.All), Screen.Log);
        var write = Writer(new(contents, shown, Failure.In(contents, shown.Rows), parsed.GetValue(Options.LabUnits)));
        if (Path.GetFullPath(path) == Path.GetFullPath(folder.Report))
            Durable.Replace(path, write);
        else
            OutputFile.Write(path, folder, write);
        if (shown.Hidden > 0)
            Screen.Log(shown.Remark("--all"));
        Console.WriteLine(path);
    }

    /// <summary>The page is made before any file is opened, so that a fault in it leaves the old one.</summary>
    private static Action<Stream> Writer(CampaignReport report) => report.Render().WriteTo;
}
