namespace Chemotaxis.Campaigns;

/// <summary>
/// The work that has not been handed out yet. Batches are cut from it only when asked for, sized by cost.
/// Points take turns, so that every point's error bars tighten while a campaign runs.
/// </summary>
internal sealed class Backlog
{
    /// <summary>Long enough to hide a round trip, and short enough to share the end of a campaign evenly.</summary>
    public const double BatchSeconds = 0.2;

    /// <summary>With very many threads, batches grow so that no more than this many finish in a second.</summary>
    private const double MostBatchesPerSecond = 1000;

    private readonly Queue<(Batch Left, double SecondsEach, int Tile)> turns = new();

    public bool IsEmpty => turns.Count == 0;

    /// <summary>The estimated time for all of it, on one core.</summary>
    public double Seconds { get; private set; }

    public static double SecondsPerBatch(int threads) => Math.Max(BatchSeconds, threads / MostBatchesPerSecond);

    /// <param name="tile">How many replicates are simulated together.</param>
    public void Add(Batch batch, double secondsEach, int tile)
    {
        turns.Enqueue((batch, secondsEach, tile));
        Seconds += secondsEach * batch.Replicates.Count;
    }

    /// <summary>The next batch, given the threads that share the work.</summary>
    public (Batch Batch, double SecondsEach) Cut(int threads)
    {
        var (rest, secondsEach, tile) = turns.Dequeue();
        var fairShare = Math.Ceiling(Seconds / threads / secondsEach - 1e-6);
        var byCost = SecondsPerBatch(threads) / secondsEach;
        // Near the end, expensive tiles are split so that no thread idles: into vectors of four, or single trajectories.
        var size = fairShare >= tile || tile * secondsEach < BatchSeconds / 4
            ? Math.Max(1, Math.Floor(Math.Min(byCost, fairShare / 2) / tile)) * tile
            : fairShare > 1 ? Math.Ceiling(fairShare / 4) * 4 : 1;
        var (first, end) = (rest.Replicates.First, (int)Math.Min(rest.Replicates.End, rest.Replicates.First + size));
        if (end < rest.Replicates.End) turns.Enqueue((rest with { Replicates = new(end, rest.Replicates.End) }, secondsEach, tile));
        Seconds = IsEmpty ? 0 : Seconds - secondsEach * (end - first);
        return (rest with { Replicates = new(first, end) }, secondsEach);
    }
}
