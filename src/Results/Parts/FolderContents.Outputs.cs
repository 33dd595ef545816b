namespace Chemotaxis.Results;

/// <summary>The output that each trajectory has: that of its part, and of any additions to it.</summary>
internal sealed partial class FolderContents
{
    private readonly List<(IReadOnlyList<PartFile> Files, Part? Journaled)> uncheckedAdditions = [];
    private readonly List<SoundPart> additions = [];

    /// <summary>For the trajectories in the tables, and those in the spool.</summary>
    public StoredOutputs Outputs => field ??= ReadOutputs();

    /// <summary>The output with which a file's part was written.</summary>
    public Recording OutputOf(PartFile file) => Provenance.Of(LocationOf(file))?.Output ?? Own.Output;

    private StoredOutputs ReadOutputs()
    {
        var outputs = new StoredOutputs();
        // The tables come last, since a segment that repeats their trajectories will be dropped.
        foreach (var segment in Spooled().Reverse())
        {
            var output = (Own.Stamped(segment.Stamp) ?? Own).Output;
            foreach (var entry in segment.Entries)
                outputs.Set(entry.Batch, output);
        }
        foreach (var part in sound)
        {
            var output = OutputOf(part.Files[^1]);
            foreach (var batch in part.Whole.Value.Batches)
                outputs.Set(batch, output);
        }
        return outputs;
    }

    /// <summary>One addition may continue another, whose number is then lower.</summary>
    private void CheckAdditions()
    {
        foreach (var (files, journaled) in uncheckedAdditions.OrderBy(each => PartFile.NumberIn(each.Files[0].Name)))
        {
            var addition = Addition.Read(LocationOf(files[0]));
            if (addition is null || !addition.Continues(Outputs))
            {
                List<string> paths = [.. files.Select(file => file.PathIn(Folder))];
                List<Table> tables = [.. files.Select(file => file.Table)];
                Problems.Add(new($"{paths[0]} adds to rows that are lost, or repeats rows of another file.", tables));
                Broken.Add(new(paths, Sound: [], tables, journaled?.Number));
                continue;
            }
            foreach (var batch in addition.Batches)
                Outputs.Set(batch, addition.Step.After);
            var part = journaled ?? new(NextNumber++, files, addition.Batches);
            additions.Add(new(files, new(part), IsJournaled: journaled is not null));
        }
    }
}
