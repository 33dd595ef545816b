using Chemotaxis.Campaigns;
using Chemotaxis.Report;

namespace Chemotaxis.Cli;

internal static class ReplayCommand
{
    private static readonly Option<string> PointId = Options.Text(
        "--point",
        "POINT",
        "Values such as \"cells=37,beta=20\", or the beginning of a point_id [default: the only point]"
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
        "A still (.png, .svg, .pdf), a movie (.gif, .mp4), an .html animation, .xyz for OVITO, or .parquet",
        required: true
    );
    private static readonly Option<string> Every = Options.Text(
        "--sample-every",
        "T",
        "Time between samples, down to dt, such as 0.01 or \"30 s\" [default: the point's]"
    );

    private static readonly Option<string> Time = Options.Text(
        "--time",
        "T",
        "The moment of a still, or the end of a movie, such as 3 or \"60 min\" [default: the end]"
    );

    public static Command Create()
    {
        var command = new Command("replay", "Compute one trajectory again, cell by cell")
        {
            Options.Folder,
            PointId,
            Replicate,
            Out,
            Time,
            Every,
        };
        command.SetAction(Write);
        return command.WithExample(
            "chemotaxis replay results --point cells=37,gradient=0.05 --out film.html",
            "chemotaxis replay results --point p1bd9 --replicate 17 --out outlier.png"
        );
    }

    private static void Write(ParseResult parsed)
    {
        var folder = Options.FolderIn(parsed);
        var path = parsed.GetRequiredValue(Out);
        var contents = FolderContents.Of(folder);
        var scales = Export.ScalesOf(folder);
        double? Moment(Option<string> option, Parameter like) =>
            parsed.GetValue(option) is { } text ? CommandLinePoint.Number(like, option.Name, text, scales) : null;

        var every = Moment(Every, Parameters.SampleEvery);
        var (point, title) = PointChoice.Find(contents, parsed.GetValue(PointId), scales);
        var replay = new Replay(contents, point, title, (int)(parsed.GetValue(Replicate) ?? 0), every);
        contents.Warn(Screen.Log);
        var write = ReplayFormats.WriterFor(path, replay, Moment(Time, Parameters.BurnIn));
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
