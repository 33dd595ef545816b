namespace Chemotaxis.Results;

/// <summary>
/// The right to change a results folder. Its holder makes every change by way of one private folder,
/// <c>state/work-N</c>. A successor renames that to <c>work-N+1</c>, so an earlier holder that was only frozen finds
/// its paths gone and can publish nothing. Safety rests on that rename; the lock and the heartbeat only say when to try
/// it.
/// </summary>
internal sealed class FolderLease : IDisposable
{
    private const string Temporary = "temporary-",
        FirstClaim = "claim-";

    private readonly FolderLock heldLock;
    private readonly Timer pulse;
    private readonly string path;

    private FolderLease(ResultsFolder folder, FolderLock heldLock, string path, bool wasSeized)
    {
        Folder = folder;
        WasSeized = wasSeized;
        this.heldLock = heldLock;
        this.path = path;
        try
        {
            foreach (var leftover in Files(Temporary))
                File.Delete(leftover);
        }
        catch (IOException)
        {
            Durable.Discard(PathOf(Heartbeat.FileName));
            throw;
        }
        var heartbeat = Heartbeat.OfThisProcess(folder);
        Beat(heartbeat, path);
        pulse = new(_ => Beat(heartbeat, path), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public ResultsFolder Folder { get; }

    /// <summary>Whether it was taken from a holder that may still be alive, with files open.</summary>
    public bool WasSeized { get; }

    public bool HasFileLocks => heldLock.IsSupported;

    /// <summary>
    /// Listing <c>state/</c> asks the file server. An NFS client would go on finding the old name in its cache,
    /// for a minute or so, because a folder keeps its handle when it is renamed.
    /// </summary>
    public bool IsSuperseded => Holder.LatestWorkFolder(Folder) != path;

    /// <summary>Takes the folder if nobody is at work in it.</summary>
    public static FolderLease? TryTake(ResultsFolder folder)
    {
        Directory.CreateDirectory(folder.State);
        if (FolderLock.TryTake(folder) is not { } held)
            return null;
        FolderLease? taken = null;
        try
        {
            var last = Holder.Of(folder);
            var presence = last.Watch(folder);
            if (presence != Presence.Alive && TrySucceed(folder, last) is { } path)
                taken = new(folder, held, path, wasSeized: presence == Presence.Silent);
            return taken;
        }
        finally
        {
            if (taken is null)
                held.Dispose();
        }
    }

    /// <summary>
    /// Takes the folder, or refuses. It tries a few times, because <c>status</c> holds the lock for an instant.
    /// </summary>
    public static FolderLease Take(ResultsFolder folder)
    {
        var giveUpAt = Environment.TickCount64 + 1000;
        do
        {
            if (TryTake(folder) is { } lease)
                return lease;
            Thread.Sleep(100);
        } while (Environment.TickCount64 < giveUpAt);
        throw Holder.InUse(folder);
    }

    /// <summary>Takes a folder within this one. A frozen holder that lost this one still holds that.</summary>
    public FolderLease TakeWithin(ResultsFolder inner) => WasSeized ? TryTake(inner) ?? Seize(inner) : Take(inner);

    /// <summary>Takes the folder from a holder that has stopped moving.</summary>
    public static FolderLease Seize(ResultsFolder folder) =>
        TrySeize(folder, Holder.Of(folder))
        ?? throw new RunFailedException($"Another coordinator took {folder.Root} first.");

    /// <summary>The same, or null if another was first.</summary>
    public static FolderLease? TrySeize(ResultsFolder folder, Holder frozen)
    {
        if (TrySucceed(folder, frozen) is not { } path)
            return null;
        File.Delete(folder.Lock);
        return FolderLock.TryTake(folder) is { } held ? new(folder, held, path, wasSeized: true) : null;
    }

    /// <summary>
    /// Whether an entry of <c>state/</c> is one that a run makes before it has described its campaign.
    /// </summary>
    public static bool Owns(string entry)
    {
        var name = Path.GetFileName(entry);
        string[] beginnings = [Holder.Prefix, FirstClaim, "keys"];
        return name is "lock" or "join.json" or "status.json"
            || beginnings.Any(beginning => name.StartsWith(beginning, StringComparison.Ordinal));
    }

    public string PathOf(string name) => Path.Combine(path, name);

    public List<string> Files(string prefix) => Disk.List(path, prefix + "*");

    public string NewTemporary() => PathOf(Temporary + Guid.NewGuid().ToString("N"));

    public void ThrowIfSuperseded()
    {
        if (IsSuperseded)
            throw new DirectoryNotFoundException($"{path} has passed to another coordinator.");
    }

    /// <summary>Moves a file of the private folder to where readers see it.</summary>
    public void Publish(string own, string target)
    {
        ThrowIfSuperseded();
        Durable.Move(own, target);
    }

    public void Replace(string target, Action<Stream> write, bool secret = false)
    {
        var temporary = NewTemporary();
        try
        {
            Durable.Write(temporary, write, secret);
            Publish(temporary, target);
        }
        finally
        {
            Durable.Discard(temporary);
        }
    }

    public void Replace(string target, byte[] content, bool secret = false) =>
        Replace(target, stream => stream.Write(content), secret);

    /// <summary>
    /// Gives a file a new body with the same content, leaving the old one to a frozen holder that has it open.
    /// </summary>
    public void Detach(string file) => Replace(file, copy =>
        {
            using var original = Disk.OpenRead(file);
            original.CopyTo(copy);
        });

    public void Dispose()
    {
        // This waits for a beat that is under way, which would otherwise bring the heartbeat back.
        pulse.DisposeAsync().AsTask().Wait();
        Durable.Discard(PathOf(Heartbeat.FileName));
        heldLock.Dispose();
    }

    /// <summary>
    /// Renames the last holder's private folder, and returns its new path. Of all who try, one succeeds.
    /// </summary>
    private static string? TrySucceed(ResultsFolder folder, Holder last)
    {
        var next = Path.Combine(folder.State, $"{Holder.Prefix}{Holder.NumberOf(last.WorkFolder) + 1}");
        var claimed = last.WorkFolder
            ?? Directory.CreateDirectory(Path.Combine(folder.State, $"{FirstClaim}{Guid.NewGuid():N}")).FullName;
        // The new name must never be seen without a live heartbeat.
        Beat(Heartbeat.OfThisProcess(folder), claimed);
        var reached = claimed;
        try
        {
            Directory.Move(claimed, next);
            reached = next;
            Durable.SyncFolderOf(next);
            return next;
        }
        catch (IOException)
        {
            Durable.Discard(Path.Combine(reached, Heartbeat.FileName));
            var anotherWasFirst = reached == claimed && Holder.LatestWorkFolder(folder) != last.WorkFolder;
            if (!anotherWasFirst)
                throw;
            if (last.WorkFolder is null)
                Directory.Delete(claimed);
            return null;
        }
    }

    private static void Beat(Heartbeat heartbeat, string workFolder)
    {
        try
        {
            heartbeat.WriteNextBeat(workFolder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The next write that matters will meet the same fault, and report it.
        }
    }
}
