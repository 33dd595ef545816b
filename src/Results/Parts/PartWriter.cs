namespace Chemotaxis.Results;

/// <summary>
/// Turns a segment into a part in three steps: stage its files, let the caller journal it, reveal the files.
/// A crash before the journal leaves the segment to be staged again; one after it leaves only renames to finish.
/// </summary>
internal static class PartWriter
{
    public static Part Stage(Workspace workspace, Segment segment, Provenance provenance, CancellationToken cancel = default)
    {
        HashSet<Table> present = [.. segment.Entries.SelectMany(entry => entry.Blocks).Select(block => block.Table)];
        List<Table> tables = [.. Tables.All.Where(present.Contains)];
        List<PartFile> files = [];
        foreach (var table in tables)
        {
            var temporary = workspace.NewTemporary();
            try
            {
                Durable.Write(temporary, stream => ParquetFile.Write(stream, RowSheets.ToSheets(table, segment.Read(table), cancel),
                    provenance with { Numerics = segment.Numerics }, (Part.TablesKey, string.Join(',', tables))));
                files.Add(new(table, PartFile.NameFor(segment.Number, temporary), new FileInfo(temporary).Length));
                Durable.Move(temporary, workspace.PathOf(files[^1].StagedName));
            }
            finally
            {
                if (File.Exists(temporary)) File.Delete(temporary);
            }
        }
        return new(segment.Number, files, [.. new Coverage(segment.Entries.Select(entry => entry.Batch)).Batches]);
    }

    /// <summary>Shows a journaled part's files, trajectories last, and drops its segment. It can be repeated.</summary>
    public static void Reveal(Workspace workspace, Part part)
    {
        foreach (var file in part.Files) Reveal(workspace, file);
        File.Delete(workspace.PathOf(Segment.NameOf(part.Number)));
    }

    public static void Reveal(Workspace workspace, PartFile file)
    {
        if (!File.Exists(workspace.PathOf(file.StagedName))) return;
        Durable.SyncFolderOf(Directory.CreateDirectory(workspace.Folder.Of(file.Table)).FullName);
        Durable.Move(workspace.PathOf(file.StagedName), file.PathIn(workspace.Folder));
    }

    /// <summary>Finishes what a crash interrupted: journaled files are revealed, and other staged ones are dropped.</summary>
    public static void Settle(Workspace workspace, IEnumerable<Part> journaled)
    {
        HashSet<string> staged = [.. workspace.Files(PartFile.StagedPrefix)];
        foreach (var file in journaled.SelectMany(part => part.Files).Where(file => staged.Contains(workspace.PathOf(file.StagedName))))
            Reveal(workspace, file);
        foreach (var path in workspace.Files(PartFile.StagedPrefix)) File.Delete(path);
    }
}
