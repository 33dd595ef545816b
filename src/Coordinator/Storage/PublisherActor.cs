namespace Chemotaxis.Coordinator;

/// <summary>
/// Turns sealed segments into Parquet and rewrites the summary, on a thread of its own so that storing never waits for
/// it.
/// </summary>
internal sealed class PublisherActor : ReceiveActor
{
    public PublisherActor(OpenFolder folder, Goals goals, CancellationToken cancel)
    {
        var hasFailed = false;
        Receive<Publish>(publish =>
        {
            try
            {
                if (hasFailed)
                    return;
                if (publish.Segment is { } segment)
                    folder.Publish(segment, cancel);
                Context.Parent.Tell(new Published(publish.Seal, Summarize(folder, goals, publish.Seal)));
            }
            catch (Exception fault)
            {
                hasFailed = true;
                Context.Parent.Tell(new StorageFailed(fault));
            }
        });
    }

    private static List<SummaryRow> Summarize(OpenFolder folder, Goals goals, StoreActor.Seal seal)
    {
        try
        {
            return seal.Summary is { } accumulators ? folder.Summarize(accumulators, goals.IsMet) : [];
        }
        // Someone is looking at the summary so far. A later one will take its place.
        catch (Exception fault) when (DiskErrors.IsOpenElsewhere(fault) && !seal.IsLast)
        {
            return [];
        }
    }

    public sealed record Publish(Segment? Segment, StoreActor.Seal Seal);

    public sealed record Published(StoreActor.Seal Seal, IReadOnlyList<SummaryRow> Summary);
}
