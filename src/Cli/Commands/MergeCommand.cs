using Chemotaxis.Coordinator;

namespace Chemotaxis.Cli;

internal static class MergeCommand
{
    private static readonly Argument<string[]> Sources = new("DIR")
    {
        Description = "Results folders of one seed; they are only read",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string> Out = Options.Text("--out", "NEW", "The folder to make", required: true);

    private static readonly Option<bool> Current = new("--current")
    {
        Description = "Keep only the points of each folder's campaign as last run",
    };

    public static Command Create()
    {
        var command = new Command("merge", "Join results folders into a new one, with few large files")
        {
            Sources,
            Out,
            Current,
        };
        command.SetAction(Merge);
        return command.WithExample(
            "chemotaxis merge monday tuesday --out both",
            "chemotaxis merge results --current --out final"
        );
    }

    private static void Merge(ParseResult parsed)
    {
        List<ResultsFolder> folders =
        [
            .. parsed
                .GetRequiredValue(Sources)
                .Select(root => new ResultsFolder(root))
                .DistinctBy(folder => folder.RealPath),
        ];
        var target = new ResultsFolder(parsed.GetRequiredValue(Out));
        Merger.RefuseTarget(target, folders);
        var sources = new MergeSources(folders, parsed.GetValue(Current), Screen.Log);
        var status = new Merger(sources, new(Screen.Log), Signals.Catch()).Run(target);
        var files = Tables.All.Sum(table => target.FilesOf(table).Count);
        Console.WriteLine(
            $"Wrote {target.Root}: {Readable.Trajectories(status.Done)} of {Readable.Count(status.Points, "point")}, "
                + $"in {Readable.Count(files, "file")}."
        );
        ReportCommand.TryWrite(target, () => ShownRows.Of(Summary.Read(target), all: false));
    }
}
