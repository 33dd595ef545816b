namespace Chemotaxis.Coordinator;

/// <summary>A storage actor met a fault that ends the run.</summary>
internal sealed record StorageFailed(Exception Fault);

/// <summary>
/// Makes legs durable: finished ones in the spool, the others as checkpoints. All that arrives while the disk is busy
/// shares the next flush, and nothing is acknowledged before it.
/// </summary>
internal sealed class StoreActor : ReceiveActor
{
    private readonly List<Store> unflushed = [];
    private readonly OpenFolder folder;
    private readonly Spool spool;
    private bool hasFailed;

    public StoreActor(OpenFolder folder, IActorRef publisher)
    {
        this.folder = folder;
spool = new(folder.Workspace, folder.NextSegment, folder.Provenance);

        Handle<Store>(Append);
        Handle<Flush>(_ => FlushAll());
        Handle<Resume>(resume =>
        {
            FlushAll();
            resume.Node.Tell(resume.Job with { Checkpoint = folder.Checkpoints.Load(resume.Tile) });
        });
        Handle<Seal>(seal =>
        {
            FlushAll();
            publisher.Tell(new PublisherActor.Publish(spool.Seal(), seal));
        });
    }

    protected override void PostStop() => spool.Dispose();

    private void Append(Store store)
    {
        if (store.Leg.Checkpoint is { } checkpoint) folder.Checkpoints.Extend(store.Leg, checkpoint);
        foreach (var run in store.Fresh)
            spool.Append(store.Leg.Batch with { Replicates = run }, folder.Checkpoints.Complete(store.Leg).Select(rows => rows.Of(run)));
        if (unflushed.Count == 0) Self.Tell(new Flush());
        unflushed.Add(store);
    }

    private void FlushAll()
    {
        if (unflushed.Count == 0) return;
        spool.Flush();
        foreach (var store in unflushed.Where(store => store.Fresh.Count > 0)) folder.Checkpoints.Drop(store.Leg.Batch);
        folder.Checkpoints.Flush();
        // The spool's open file would still take writes after a successor has read it.
        if (folder.Workspace.IsSuperseded) throw StorageFaults.Superseded(folder.Workspace.Folder);
        foreach (var ofNode in unflushed.GroupBy(store => store.Node))
            ofNode.Key.Tell(new LegsStored(ofNode.Sum(store => store.Leg.Bytes)));
        Context.Parent.Tell(new Flushed(unflushed.Sum(store => store.Leg.Bytes)));
        unflushed.Clear();
    }

    private void Handle<T>(Action<T> handler) => Receive<T>(message =>
    {
        try
        {
            if (!hasFailed) handler(message);
        }
        catch (Exception fault)
        {
            hasFailed = true;
            Context.Parent.Tell(new StorageFailed(fault));
        }
    });

    /// <param name="Fresh">The leg's finished replicates that are not stored yet.</param>
    public sealed record Store(IActorRef Node, Leg Leg, IReadOnlyList<Replicates> Fresh);

    /// <summary>Send the node this job, with the tile's checkpoint.</summary>
    public sealed record Resume(IActorRef Node, RunJob Job, Batch Tile);

    /// <summary>Close the open segment, and have it published.</summary>
    /// <param name="Summary">The tallies of all rows so far, if the summary is to be rewritten.</param>
    public sealed record Seal(Tallies? Summary, long Bytes, bool IsLast = false);

    public sealed record Flushed(long Bytes);

    private sealed record Flush;
}
