namespace Chemotaxis.Results;

/// <summary>Which trajectories are stored, read from the files alone. It needs no lock, and writes nothing.</summary>
internal static class Inventory
{
    public static Coverage Of(ResultsFolder folder)
    {
        // The spool comes first: a segment that is published meanwhile is then found among the files.
        var spooled = Damage.OrNull(() => Segment.ScanAll(Workspace.Current(folder)).Segments) ?? [];
        var stored = folder.FilesOf(Tables.Trajectories).SelectMany(path => Damage.OrNull(() => Of(path))?.Batches ?? []);
        return new(spooled.SelectMany(segment => segment.Entries).Select(entry => entry.Batch).Concat(stored));
    }

    /// <summary>The trajectories that have rows in one file.</summary>
    public static Coverage Of(string path)
    {
        var coverage = new Coverage();
        foreach (var sheet in ParquetFile.Read(path, column => column is "point_id" or "replicate"))
        {
            var (ids, replicates) = (sheet["point_id"].Texts ?? [], sheet["replicate"].Numbers);
            for (int first = 0, end = 1; first < ids.Length; first = end++)
            {
                while (end < ids.Length && replicates[end] - replicates[end - 1] is 0 or 1 && ids[end] == ids[first]) end++;
                coverage.Add(new(ids[first] ?? "", new((int)replicates[first], (int)replicates[end - 1] + 1)));
            }
        }
        return coverage;
    }
}
