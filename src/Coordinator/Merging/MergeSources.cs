namespace Chemotaxis.Coordinator;

/// <summary>The folders of a merge, checked against each other. They are only read.</summary>
internal sealed class MergeSources
{
    public MergeSources(IReadOnlyList<ResultsFolder> folders, bool onlyCurrent, Action<string> warn)
    {
        Manifest = Agree(folders);
        Scales = Export.ScalesOf(folders[0]);
        if (folders.FirstOrDefault(folder => Export.ScalesOf(folder) != Scales) is { } other)
            warn($"warning: {other.Root} has other [units]. The union takes those of {folders[0].Root}: {Scales}.");
        Contents = [.. folders.Select(folder => Read(folder, warn))];

        var everyPoint = folders.SelectMany(folder =>
            PointsTable.Read(folder) ?? throw Damage.NeedsRepair(folder, $"{folder.Points} is missing or damaged.")
        );
        var points = everyPoint.GroupBy(each => each.Point.Id).Select(Unite);
        Points = [.. points.Where(each => each.IsCurrent || !onlyCurrent).OrderByDescending(each => each.IsCurrent)];
        Summary.RefuseClashes(Points.Select(each => each.Point), Manifest.Output.Observables, folders[^1]);
    }

    /// <summary>For the new folder: the seed of all, and the union of their outputs.</summary>
    public Manifest Manifest { get; }

    public Scales Scales { get; }
    public IReadOnlyList<FolderContents> Contents { get; }
    public IReadOnlyList<LabelledPoint> Points { get; }

    /// <summary>Every row of a source, from its tables and then from its spool.</summary>
    public static IEnumerable<(string PointId, Rows Rows)> RowsOf(FolderContents source, Table table)
    {
        var done = new Coverage(source.Done.Batches);
        var published = source.PathsOf(table).SelectMany(path => RecordBatches.Read(table, path));
        return published.Concat(source.Spooled().SelectMany(segment => segment.Beyond(done).Read(table)));
    }

    private static Manifest Agree(IReadOnlyList<ResultsFolder> folders)
    {
        List<Manifest> manifests = [.. folders.Select(folder => folder.Open())];
        var output = Recording.Nothing;
        foreach (var (k, later) in manifests.Index())
        {
            foreach (var (earlier, folder) in manifests.Zip(folders).Take(k))
                earlier.Admit(
                    folder,
                    later.Seed,
                    later.Output,
                    folders[k].Root,
                    "Only folders of one seed can be merged."
                );
            output = output.Union(later.Output);
        }
        return Manifest.New(manifests[0].Seed, output);
    }

    private static FolderContents Read(ResultsFolder folder, Action<string> warn)
    {
        if (Holder.IsLive(folder))
            throw new BadInputException(
                $"{folder.Root} is in use: another chemotaxis is running there. Wait for it to end."
            );
        if (RunStatus.Read(folder) is { State: not RunStatus.Finished })
            warn($"warning: The campaign of {folder.Root} is not finished. Its finished trajectories are taken.");
        return FolderContents.Of(folder, folder.Open().ProvenanceIn(Scales.Default), [], hashesAll: true).Require(warn);
    }

    private static LabelledPoint Unite(IEnumerable<LabelledPoint> namesakes)
    {
        List<LabelledPoint> currentFirst = [.. namesakes.OrderByDescending(each => each.IsCurrent)];
        return currentFirst[0] with
        {
            Label = currentFirst.Select(each => each.Label).FirstOrDefault(label => label is not null),
        };
    }
}
