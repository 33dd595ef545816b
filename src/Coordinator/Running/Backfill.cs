namespace Chemotaxis.Coordinator;

/// <summary>
/// Stored trajectories that are computed again, because a campaign asks for more output than they have. They run as an
/// ordinary campaign, in a folder of their own under <c>state/</c>. The rows that were lacking are then taken over.
/// </summary>
internal sealed class Backfill
{
    private readonly OpenFolder target;
    private readonly OutputStep step;
    private readonly Coverage lacking;

    private Backfill(OpenFolder target, Campaign campaign, OutputStep step, Coverage lacking)
    {
        this.target = target;
        this.step = step;
        this.lacking = lacking;
        var points = campaign.Points.Select(each => each with { Replicates = lacking[each.Point.Id].End });
        Campaign = campaign with
        {
            Points = [.. points.Where(each => each.Replicates > 0)],
            Recording = step.ToRecord,
            Precision = null,
            Designed = [],
        };
        Folder = new(Path.Combine(target.Lease.Folder.Backfills, FolderSetup.ProvenanceOf(Campaign).Stamp));
    }

    public Campaign Campaign { get; }
    public ResultsFolder Folder { get; }
    public long Trajectories => lacking.Count;

    /// <summary>The trajectories of <see cref="Campaign"/> that lack nothing, and so count as done.</summary>
    public Coverage Spared =>
        new Coverage(Campaign.Points.Select(each => new Batch(each.Point.Id, new(0, each.Replicates)))).Except(lacking);

    public static List<Backfill> For(OpenFolder target, Campaign campaign) =>
        [
            .. target
                .Outputs.Lacking(campaign.Points.Select(each => each.Point), campaign.Recording)
                .Select(each => new Backfill(target, campaign, each.Key, each.Value)),
        ];

    /// <summary>Deletes the folders of backfills, once the campaign lacks nothing.</summary>
    public static void Clear(FolderLease lease)
    {
        if (!Directory.Exists(lease.Folder.Backfills))
            return;
        lease.ThrowIfSuperseded();
        // The rename makes it vanish at once, and what a crash leaves of it is never resumed.
        var trash = lease.PathOf("trash");
        if (Directory.Exists(trash))
            Directory.Delete(trash, recursive: true);
        Directory.Move(lease.Folder.Backfills, trash);
        Directory.Delete(trash, recursive: true);
    }

    /// <summary>
    /// Each finished part becomes one addition. After a crash, those that were taken over lack nothing.
    /// </summary>
    public void TakeOver(RunLog log, CancellationToken cancel)
    {
        var points = Campaign.Points.ToDictionary(each => each.Point.Id, each => each.Point);
        target.PublishLeftovers(cancel);
        foreach (var part in FolderContents.Of(Folder).Require(log.Say).Parts)
        {
            var taken = new Coverage(part.Batches.SelectMany(lacking.Within));
            if (taken.Count == 0)
                continue;

            IEnumerable<(string, Rows)> Read(Table table) =>
                from file in part.Files
                where file.Table == table
                from block in RecordBatches.Read(table, file.PathIn(Folder))
                from run in taken[block.PointId].Runs
                select (block.PointId, step.NewAmong(block.Rows.Of(run), points[block.PointId]));

            // Even if no trajectory has a row to add, one file must say that they were computed.
            var tables = part
                .Files.Select(file => file.Table)
                .Where(table => table != Tables.Trajectories)
                .DefaultIfEmpty(Tables.All.First(Campaign.Recording.Includes));
            target.Add(new(step, [.. taken.Batches]), [.. tables], Read, cancel);
        }
    }
}
