namespace Chemotaxis.Results;

internal enum Presence
{
    /// <summary>The last holder let go, or is known to be dead.</summary>
    Gone,

    Alive,

    /// <summary>Its heartbeat stands still, on a machine that cannot be asked. It is dead, or frozen.</summary>
    Silent,
}

/// <summary>Who holds a results folder, as others see it. Looking writes nothing.</summary>
/// <param name="WorkFolder">The latest private folder; null if there has never been one.</param>
internal sealed record Holder(string? WorkFolder, Heartbeat? Heartbeat)
{
    public const string Prefix = "work-";

    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(0.25);

    /// <summary>
    /// How long a heartbeat is watched. An old file may only mean that two clocks differ, so it is watched too.
    /// </summary>
    private static readonly TimeSpan WatchIfRecent = TimeSpan.FromSeconds(8),
        WatchIfOld = TimeSpan.FromSeconds(2.5);

    public static Holder Of(ResultsFolder folder)
    {
        var work = LatestWorkFolder(folder);
        return new(work, Heartbeat.Read(work));
    }

    public static string? LatestWorkFolder(ResultsFolder folder) =>
        Disk.List(folder.State, Prefix + "*").Where(path => NumberOf(path) > 0).MaxBy(NumberOf);

    /// <summary>Zero for no folder, or for a name that is not ours.</summary>
    public static long NumberOf(string? workFolder) =>
        long.TryParse(Path.GetFileName(workFolder)?[Prefix.Length..], out var number) ? number : 0;

    /// <summary>Whether a process is at work in the folder, or frozen in the middle of it.</summary>
    public static bool IsLive(ResultsFolder folder) =>
        FolderLock.IsHeld(folder) || Of(folder).Watch(folder) == Presence.Alive;

    public static BadInputException InUse(ResultsFolder folder) =>
        new($"{folder.Root} is in use: another chemotaxis is running there. Wait for it to end, or use another --out.");

    /// <summary>
    /// What the heartbeat says, whatever the lock does. It takes seconds if that comes from another machine.
    /// </summary>
    public Presence Watch(ResultsFolder folder)
    {
        if (WorkFolder is null || Heartbeat is null)
            return Presence.Gone;
        if (Heartbeat.IsAliveIn(folder) is { } isAlive)
            return isAlive ? Presence.Alive : Presence.Gone;

        var age = DateTime.UtcNow - File.GetLastWriteTimeUtc(Path.Combine(WorkFolder, Heartbeat.FileName));
        var patience = age > TimeSpan.FromMinutes(1) ? WatchIfOld : WatchIfRecent;
        for (var waited = TimeSpan.Zero; waited < patience; waited += Poll)
        {
            Thread.Sleep(Poll);
            var now = Of(folder);
            if (now != this)
                return now.Heartbeat is null ? Presence.Gone : Presence.Alive;
        }
        return Presence.Silent;
    }
}
