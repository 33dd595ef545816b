namespace Chemotaxis.Coordinator;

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

    private readonly Queue<(Batch Left, double SecondsEach, Tiling Tiling)> turns = new();

    public bool IsEmpty => turns.Count == 0;

    /// <summary>The estimated time for all of it, on one core.</summary>
    public double Seconds { get; private set; }

    public static double SecondsPerBatch(int threads) => Math.Max(BatchSeconds, threads / MostBatchesPerSecond);

    public void Add(Batch batch, double secondsEach, Tiling tiling)
    {
        turns.Enqueue((batch, secondsEach, tiling));
        Seconds += secondsEach * batch.Replicates.Count;
    }

    /// <summary>The next batch, given the threads that share the work.</summary>
    public (Batch Batch, double SecondsEach) Cut(int threads)
    {
        var (rest, secondsEach, tiling) = turns.Dequeue();
        var (first, end) = rest.Replicates;
        var cutAt = (int)Math.Min(end, first + BatchSize(secondsEach, tiling, threads));
        if (cutAt < end)
            turns.Enqueue((rest with { Replicates = new(cutAt, end) }, secondsEach, tiling));
        Seconds = IsEmpty ? 0 : Seconds - secondsEach * (cutAt - first);
        return (rest with { Replicates = new(first, cutAt) }, secondsEach);
    }

    /// <summary>
    /// Whole tiles, as many as take the time of one batch. Batches shrink as the end nears, so that no thread idles.
    /// </summary>
    private double BatchSize(double secondsEach, Tiling tiling, int threads)
    {
        var tile = tiling.Size;
        // The replicates that would keep one thread busy until the end.
        var fairShare = Math.Ceiling(Seconds / threads / secondsEach - 1e-6);
        var tileIsCheap = tile * secondsEach < BatchSeconds / 4;
        if (fairShare >= tile || tileIsCheap)
        {
            var wanted = Math.Min(SecondsPerBatch(threads) / secondsEach, fairShare / 2);
            return Math.Max(1, Math.Floor(wanted / tile)) * tile;
        }
        // An expensive tile is split: by fours, or into single trajectories where too many lanes would be spare.
        const int lanes = 4;
        return fairShare >= tiling.Fewest ? Math.Ceiling(fairShare / lanes) * lanes : 1;
    }
}
