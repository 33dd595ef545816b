namespace Chemotaxis.Coordinator;

/// <summary>Decides which seed and output a folder has, when files that were copied in disagree with its own.</summary>
internal static class Ownership
{
    /// <summary>
    /// Four files describe a campaign: the manifest, the campaign file, the points and the summary. The first of these
    /// that exists is chosen, and within each the one that most of them name:
    /// <list type="number">
    /// <item>a seed and output that has rows here, and that one of the four names;</item>
    /// <item>one that three of the four name;</item>
    /// <item>one that has rows here;</item>
    /// <item>any other.</item>
    /// </list>
    /// </summary>
    public static Provenance Of(ResultsFolder folder, Lazy<Campaign?> saved)
    {
        var stated = folder.Open().ProvenanceIn(Scales.Default);

        // What was written with less output than the folder has now speaks for the folder.
        Provenance Widened(Provenance found) => stated.Fits(found) ? stated with { Scales = found.Scales } : found;
        List<Provenance> Read(IEnumerable<string> paths) =>
            [.. paths.Select(Provenance.Of).OfType<Provenance>().Select(Widened)];

        var described = Read(PointsTable.Files(folder));
        if (Manifest.Stored(folder) is not null)
            described.Add(stated);
        var ofParts = Read(folder.FilesOf(Tables.Trajectories));
        var isUndisputed = described.Count > 1 && described.Concat(ofParts).All(stated.Fits);
        if (isUndisputed)
            return described[0];

        if (saved.Value is { } campaign)
            described.Add(Widened(FolderSetup.ProvenanceOf(campaign)));
        var work = Holder.LatestWorkFolder(folder);
        HashSet<string> withRows =
        [
            .. ofParts.Select(part => part.Stamp),
            .. CheckpointStore.Stamps(work),
            .. Segment.ScanAll(work).Segments.Select(segment => segment.Stamp),
        ];
        int Votes(Provenance candidate) => described.Count(each => each.Stamp == candidate.Stamp);
        int Rank(Provenance candidate) =>
            (HasRows: withRows.Contains(candidate.Stamp), Votes: Votes(candidate)) switch
            {
                { HasRows: true, Votes: > 0 } => 1,
                { Votes: >= 3 } => 2,
                { HasRows: true } => 3,
                _ => 4,
            };
        return described
            .Concat(ofParts)
            .OrderBy(Rank)
            .ThenByDescending(Votes)
            .ThenByDescending(stated.Fits)
            .FirstOrDefault(stated);
    }
}
