using Chemotaxis.Campaigns;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class ReplayCommand
{
    private static readonly Option<string> PointId = Options.Text(
        "--point",
        "ID",
        "A point_id, or enough of its beginning",
        required: true
    );
    private static readonly Option<double?> Replicate = Options.Number(
        "--replicate",
        "K",
        "The trajectory's number [default: 0]",
        Bounds.Count(0, Limits.ReplicatesPerPoint - 1)
    );
    private static readonly Option<string> Out = Options.Text(
        "--out",
        "PATH",
        "A .parquet table, an .xyz file for OVITO, or an .html animation",
        required: true
    );
    private static readonly Option<string> Every = Options.Text(
        "--sample-every",
        "T",
        "Time between samples, down to dt, such as 0.01 or \"30 s\" [default: the point's]"
    );

    public static Command Create()
    {
        var command = new Command("replay", "Compute one trajectory again, cell by cell")
        {
            Options.Folder,
            PointId,
            Replicate,
            Out,
            Every,
        };
        command.SetAction(Write);
        return command.WithExample("chemotaxis replay results --point p1bd9 --replicate 17 --out outlier.html");
    }

    private static void Write(ParseResult parsed)
    {
        var folder = Options.FolderIn(parsed);
        var path = parsed.GetRequiredValue(Out);
        var every = parsed.GetValue(Every) is { } text
            ? CommandLinePoint.Number(Parameters.SampleEvery, Every.Name, text, Export.ScalesOf(folder))
            : default(double?);
        var replay = new Replay(
            folder,
            parsed.GetRequiredValue(PointId),
            (int)(parsed.GetValue(Replicate) ?? 0),
            every
        );
        replay.Contents.Warn(Screen.Log);
        var write = ReplayFormats.WriterFor(path, replay);
        var actual = replay.Grid.Time(replay.Grid.Stride);
        if (every is { } asked && Math.Abs(actual - asked) > 1e-9 * actual)
            Screen.Log($"Samples fall on whole steps of dt = {replay.Grid.Dt}, so they are {actual} apart.");
        var verdict = "";
        OutputFile.Write(path, folder, stream =>
        {
            write(stream);
            verdict = replay.Confirm();
        });
        var status = Outcomes.Names[(int)replay.Outcome] + (replay.Trace() is { } trace ? $": {trace}" : "");
        Console.WriteLine(
            $"Wrote {path}: replicate {replay.Replicate} of {replay.Point.Id}, with status {status}. {verdict}"
        );
    }
}
