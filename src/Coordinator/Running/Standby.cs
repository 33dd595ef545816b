namespace Chemotaxis.Coordinator;

/// <summary>Waits outside the cluster for a folder's coordinator to die, or to stop moving.</summary>
internal static class Standby
{
    /// <summary>
    /// A coordinator whose heartbeat stands still this long is frozen, or its machine is gone with the lock still held.
    /// </summary>
    public const int FrozenAfterSeconds = 30;

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(0.5);

    public static async Task<FolderLease> WaitAsync(ResultsFolder folder, RunOptions options, CancellationToken cancel)
    {
        var log = options.Log;
        // A wrong password must not wait to show until the primary is gone.
        if (options.Postgres is { } postgres && await postgres.PrepareAsync(cancel) is { } obstacle)
            log.Say($"warning: The journal {postgres.Name} cannot be used just now ({obstacle}).");
        log.Say($"Standing by for {folder.Root}.");
        // A primary that is started in the same breath gets to be first.
        await Task.Delay(6 * Poll, cancel);
        Holder? last = null;
        // Counted in polls, so that neither this process being frozen nor the two machines' clocks can matter.
        for (var unchanged = 0; ; await Task.Delay(Poll, cancel))
        {
            if (FolderLease.TryTake(folder) is { } lease)
            {
                log.Say("No coordinator holds the folder. Taking over.");
                return lease;
            }
            var holder = Holder.Of(folder);
            unchanged = holder == last ? unchanged + 1 : 0;
            last = holder;
            if (
                unchanged * Poll.TotalSeconds >= FrozenAfterSeconds
                && FolderLease.TrySeize(folder, holder) is { } seized
            )
            {
                log.Say($"The coordinator has not moved for {FrozenAfterSeconds} s. Taking over.");
                return seized;
            }
        }
    }
}
