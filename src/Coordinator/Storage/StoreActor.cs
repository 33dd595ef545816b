namespace Chemotaxis.Coordinator;

/// <summary>A storage actor met a fault that ends the run.</summary>
internal sealed record StorageFailed(Exception Fault);

/// <summary>
/// Makes chunks durable: finished ones in the spool, the others as checkpoints. All that arrives while the disk is busy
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
        spool = new(folder.Lease, folder.NextSegment, folder.OfRun);

        Handle<Store[]>(stores => Array.ForEach(stores, Append));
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
        if (store.Chunk.Checkpoint is { } checkpoint)
            folder.Checkpoints.Extend(store.Chunk, checkpoint);
        foreach (var run in store.Fresh)
            spool.Append(
                store.Chunk.Batch with
                {
                    Replicates = run,
                },
                folder.Checkpoints.Complete(store.Chunk).Select(rows => rows.Of(run))
            );
        if (unflushed.Count == 0)
            Self.Tell(new Flush());
        unflushed.Add(store);
    }

    private void FlushAll()
    {
        if (unflushed.Count == 0)
            return;
        spool.Flush();
        foreach (var store in unflushed.Where(store => store.Fresh.Count > 0))
            folder.Checkpoints.Drop(store.Chunk.Batch);
        folder.Checkpoints.Flush();
        // The spool's open file would still take writes after a successor has read it.
        if (folder.Lease.IsSuperseded)
            throw StorageFaults.Superseded(folder.Lease.Folder);
        foreach (var ofNode in unflushed.GroupBy(store => store.Node))
            ofNode.Key.Tell(new ChunksStored(ofNode.Sum(store => store.Chunk.Bytes)));
        Context.Parent.Tell(new Flushed(unflushed.Sum(store => store.Chunk.Bytes)));
        unflushed.Clear();
    }

    private void Handle<T>(Action<T> handler) =>
        Receive<T>(message =>
        {
            try
            {
                if (!hasFailed)
                    handler(message);
            }
            catch (Exception fault)
            {
                hasFailed = true;
                Context.Parent.Tell(new StorageFailed(fault));
            }
        });

    /// <param name="Fresh">The chunk's finished replicates that are not stored yet.</param>
    public sealed record Store(IActorRef Node, ResultChunk Chunk, IReadOnlyList<Replicates> Fresh);

    /// <summary>Send the node this job, with the tile's checkpoint.</summary>
    public sealed record Resume(IActorRef Node, RunJob Job, Batch Tile);

    /// <summary>Close the open segment, and have it published.</summary>
    /// <param name="Summary">The accumulators of all rows so far, if the summary is to be rewritten.</param>
    public sealed record Seal(Accumulators? Summary, long Bytes, bool IsLast = false);

    public sealed record Flushed(long Bytes);

    private sealed record Flush;
}
