namespace Chemotaxis.Coordinator;

/// <summary>
/// Counts the bytes on their way to Parquet, and decides when to seal a segment and when to hold the nodes back.
/// </summary>
internal sealed class FlowControl
{
    /// <summary>Leaves a third of the promised minute for writing the files.</summary>
    private const double SealAfterSeconds = 40;

    private const long SealAtBytes = 64 << 20,
        MostInMemory = 64 << 20,
        MostUnpublished = 1L << 30;

    private long inMemory,
        unsealed,
        unpublished;
    private double? unsummarizedSince;

    public bool IsCongested => inMemory > MostInMemory || unpublished > MostUnpublished;

    public void OnReceived(ResultChunk chunk, bool hasFreshRows, double now)
    {
        inMemory += chunk.Bytes;
        unsealed += chunk.Rows.Sum(rows => rows.Bytes);
        if (hasFreshRows)
            unsummarizedSince ??= now;
    }

    public void OnFlushed(long bytes) => inMemory -= bytes;

    public void OnPublished(long bytes) => unpublished -= bytes;

    /// <summary>
    /// The order to seal, if it is time. A full segment is published alone; an old one brings the summary up to date.
    /// </summary>
    public StoreActor.Seal? Due(Func<Accumulators> accumulators, double now)
    {
        var isOld = now - unsummarizedSince >= SealAfterSeconds;
        if (!isOld && unsealed < SealAtBytes)
            return null;
        var seal = new StoreActor.Seal(isOld ? accumulators() : null, unsealed);
        unpublished = unpublished + unsealed;
        unsealed = 0;
        unsummarizedSince = isOld ? null : unsummarizedSince;
        return seal;
    }
}
