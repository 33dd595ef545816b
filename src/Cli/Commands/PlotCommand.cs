using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class PlotCommand
{
    private static readonly Option<string> X = Options.Text(
        "--x",
        "COLUMN",
        "The column along x, mostly a parameter",
        required: true
    );
    private static readonly Option<string> Y = Options.Text(
        "--y",
        "COLUMN",
        "The column along y, such as ci",
        required: true
    );
    private static readonly Option<string> Z = Options.Text(
        "--z",
        "COLUMN",
        "A column to show as colour, for a phase diagram"
    );
    private static readonly Option<string> By = Options.Text(
        "--by",
        "COLUMN",
        "A series for each of its values; with --z, a panel"
    );

    private static readonly Option<string[]> Where = new("--where")
    {
        Description =
            "Only the points that pass, such as \"beta < 50\" (in model units) or \"preset=rigid\"; may be repeated",
        HelpName = "TEST",
    };

    private static readonly Option<string> Out = Options.Text(
        "--out",
        "FILE",
        "A .png, .svg or .pdf figure, or its numbers as .csv",
        required: true
    );

    public static Command Create()
    {
        var command = new Command("plot", "Draw a column of the summary against parameters")
        {
            Options.Folder,
            X,
            Y,
            Z,
            By,
            Where,
            Options.All,
            Options.LabUnits,
            Out,
        };
        command.SetAction(Plot);
        return command.WithExample(
            "chemotaxis plot results --x cells --y ci --by gradient --out ci.pdf",
            "chemotaxis plot results --x cells --y gradient --z fragments --out map.png"
        );
    }

    private static void Plot(ParseResult parsed)
    {
        var folder = Options.FolderIn(parsed);
        var path = parsed.GetRequiredValue(Out);
        var picture = FigureFiles.For(Path.GetExtension(path));
        if (picture is null && !path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            throw new BadInputException(
                $"--out {path} must end in .png, .svg, .pdf or .csv, which decides what is written."
            );

        var shown = ShownRows.In(folder, parsed.GetValue(Options.All), Screen.Log);
        var scales = Export.ScalesOf(folder);
        var selection = new RowSelection(shown.Rows, scales);
        SummaryColumn? Optional(Option<string> option) =>
            parsed.GetValue(option) is { } name ? selection.Column(option.Name, name) : null;
        var request = new PlotRequest(
            selection.Column(X.Name, parsed.GetRequiredValue(X)),
            selection.Column(Y.Name, parsed.GetRequiredValue(Y)),
            Optional(Z),
            Optional(By)
        );
        List<Predicate<SummaryRow>> tests =
        [
            .. (parsed.GetValue(Where) ?? []).Select(text => selection.Test(Where.Name, text)),
        ];
        List<SummaryRow> passed = [.. shown.Rows.Where(row => tests.TrueForAll(test => test(row)))];
        if (passed.Count == 0)
            throw new BadInputException(
                $"--where is false for all {Readable.Count(shown.Rows.Count, "point")}. {shown.Remark("--all")}".Trim()
            );

        var rows = request.Drawn(passed);
        var laboratory = parsed.GetValue(Options.LabUnits) ? scales : null;
        OutputFile.Write(path, folder, stream =>
        {
            if (picture is null)
                Csv.Write(stream, [request.Table(rows)], laboratory);
            else
                stream.Write(picture(request.Panels(rows, new(laboratory))));
        });
        var lacking = rows.Count < passed.Count ? $" {passed.Count - rows.Count:N0} more have no value to draw." : "";
        Console.WriteLine(
            $"Wrote {path}, with {Readable.Count(rows.Count, "point")}.{lacking} {shown.Remark("--all")}".Trim()
        );
    }
}
