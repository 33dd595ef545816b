using Chemotaxis.Campaigns;
using Chemotaxis.Experiments;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class MeasureCommand
{
    private static readonly Argument<string[]> Files = new("FILE")
    {
        Description = "What a tracker saved, one file for each movie; or a results folder with cells",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> Out = Options.Text(
        "--out",
        "DIR",
        "A folder for the report, the figures and the tables",
        required: true
    );

    private static readonly Option<string[]> Control = new("--control")
    {
        Description = "A movie without the gradient; may be repeated",
        HelpName = "FILE",
    };

    private static readonly Option<string>[] Settings =
    [
        Options.Text("--frame-interval", "TIME", "Time between frames, such as \"5 min\" [default: the file's]"),
        Options.Text(
            "--pixel-size",
            "LENGTH",
            "Size of the file's unit of length, such as \"0.65 um\" [default: the file's]"
        ),
        Options.Text(
            "--toward",
            "ANGLE",
            "Direction up the gradient, from the file's +x toward its +y [default: 0 deg]"
        ),
        Options.Text("--contact", "LENGTH", "Distance within which cells touch [default: 24 um]"),
        Options.Text("--columns", "ROLES", "Headings that are not recognised, as in track=A,frame=B,x=C,y=D"),
    ];

    public static Command Create()
    {
        var command = new Command("measure", "Measure tracked cells, and run the paper's pair test") { Files, Out };
        foreach (var option in (Option[])[.. Settings, Control, Options.Json])
            command.Add(option);
        command.SetAction(Measure);
        return command.WithExample("chemotaxis measure spots.csv --frame-interval \"5 min\" --out measured");
    }

    public static void Describe(IEnumerable<SourceFile> files)
    {
        foreach (var file in files)
        {
            Screen.Log($"{file.Path}:");
            foreach (var sentence in file.Understood)
                Screen.Log($"  {sentence}");
        }
    }

    private static void Measure(ParseResult parsed)
    {
        static string Flag(string key) => "--" + key.Replace('_', '-');
        Entry? Find(string key) =>
            parsed.GetValue<string>(Flag(key)) is { } text ? new("The value", text, new(Flag(key))) : null;

        var options = TrackOptions.Read(Find, Flag);
        var folder = new StudyFolder(parsed.GetRequiredValue(Out), "measure", sign: "spots.parquet");
        Measurement Read(string[] paths)
        {
            var footage = TrackFiles.Read(paths, options);
            Describe(footage.Files);
            return new(new(footage, options));
        }

        var found = new Conclusions(
            Read(parsed.GetRequiredValue(Files)),
            parsed.GetValue(Control) is [_, ..] controls ? Read(controls) : null
        );
        Save(found, options, folder);
        foreach (var warning in found.Warnings())
            Screen.Log($"warning: {warning}");
        Screen.Log($"Report: {folder.Page}");
        if (parsed.GetValue(Options.Json))
        {
            Console.WriteLine(found.ToJson());
            return;
        }
        var means = MeasureReport.Means(found);
        Screen.Table(means[0], means.Skip(1));
        Screen.Paragraph(found.Answer());
    }

    private static void Save(Conclusions found, TrackOptions options, StudyFolder folder)
    {
        void SaveTables(string within, Measurement measured)
        {
            foreach (var (name, batches) in MeasuredTables.Of(measured))
                folder.Write(Path.Combine(within, $"{name}.parquet"), stream =>
                    ParquetFile.Write(stream, batches, provenance: null)
                );
        }

        SaveTables("", found.Data);
        folder.Remove("control", [.. MeasuredTables.Of(found.Data).Select(table => $"{table.Name}.parquet")]);
        if (found.Control is { } control)
            SaveTables("control", control);
        var figures = new MeasureCharts(found.Data, found.Control).All();
        folder.Remove("figures", [.. MeasureCharts.Names.Select(name => $"{name}.???")]);
        folder.WritePage(MeasureReport.Render(found, options, figures), figures);
    }
}
