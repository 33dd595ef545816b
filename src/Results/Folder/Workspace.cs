namespace Chemotaxis.Results;

/// <summary>
/// The right to change a results folder. Its holder has the folder's lock, and makes every change by way of one
/// private folder, <c>state/work-N</c>. A successor renames that to <c>work-N+1</c>, so an earlier holder that was only
/// frozen, or whose lock a file server dropped, finds its paths gone and can publish nothing.
/// </summary>
internal sealed class Workspace : IDisposable
{
    private const string Prefix = "work-", Heartbeat = "heartbeat", Temporary = "temporary-";

    private readonly FileStream heldLock;
    private readonly Timer pulse;
    private readonly string path;

    private Workspace(ResultsFolder folder, FileStream heldLock, string path, bool wasSeized)
    {
        (Folder, this.heldLock, this.path, WasSeized) = (folder, heldLock, path, wasSeized);
        foreach (var leftover in Files(Temporary)) File.Delete(leftover);
        pulse = new(_ => Beat(), null, TimeSpan.Zero, TimeSpan.FromSeconds(1));
    }

    public ResultsFolder Folder { get; }

    /// <summary>Whether it was taken from a holder that may still be alive, with files open.</summary>
    public bool WasSeized { get; }

    /// <summary>Opening the folder asks the file server. Looking a name up may be answered from a cache.</summary>
    public bool IsSuperseded
    {
        get
        {
            try
            {
                Directory.EnumerateFiles(path).GetEnumerator().Dispose();
                return false;
            }
            catch (DirectoryNotFoundException)
            {
                return true;
            }
        }
    }

    /// <summary>Takes the lock if it is free.</summary>
    public static Workspace? TryTake(ResultsFolder folder)
    {
        Directory.CreateDirectory(folder.State);
        if (TryLock(folder.Lock) is not { } held) return null;
        try
        {
            return new(folder, held, Succeed(folder, Current(folder)), wasSeized: false);
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Takes the lock, or refuses. It tries for a second, because <c>status</c> holds the lock for an instant.</summary>
    public static Workspace Take(ResultsFolder folder)
    {
        for (var attempt = 0; attempt < 10; attempt++, Thread.Sleep(100))
            if (TryTake(folder) is { } workspace) return workspace;
        throw new BadInputException(
            $"{folder.Root} is in use: another chemotaxis is running there and holds its lock. Wait for it to end, or use another --out.");
    }

    /// <summary>Takes the folder from a holder that has stopped moving.</summary>
    public static Workspace Seize(ResultsFolder folder) =>
        TrySeize(folder, Current(folder)) ?? throw new RunFailedException($"Another coordinator took {folder.Root} first.");

    /// <summary>The same, or null if another was first: of all who try to rename that holder's private folder, one succeeds.</summary>
    public static Workspace? TrySeize(ResultsFolder folder, string? frozen)
    {
        try
        {
            var path = Succeed(folder, frozen);
            File.Delete(folder.Lock);
            return TryLock(folder.Lock) is { } held ? new(folder, held, path, wasSeized: true) : null;
        }
        catch (IOException) when (Current(folder) != frozen)
        {
            return null;
        }
    }

    public static bool IsHeld(ResultsFolder folder)
    {
        if (!File.Exists(folder.Lock)) return false;
        using var probe = Damage.OrNull(() => new FileStream(folder.Lock, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return probe is null;
    }

    /// <summary>Changes every second while the holder is alive and not frozen.</summary>
    public static (string? Holder, string? Beat) Pulse(ResultsFolder folder) =>
        Current(folder) is { } current ? (current, Damage.OrNull(() => File.ReadAllText(Path.Combine(current, Heartbeat)))) : default;

    /// <summary>The latest private folder, for reading only.</summary>
    public static string? Current(ResultsFolder folder) =>
        Directory.Exists(folder.State) ? Directory.GetDirectories(folder.State, Prefix + "*").MaxBy(NumberOf) : null;

    /// <summary>Whether an entry of <c>state/</c> is one that a run makes before it has described its campaign.</summary>
    public static bool Owns(string entry) =>
        Path.GetFileName(entry) is var name
            && (name is "lock" or "keys.json" or "join.json" or "status.json"
                || (name.StartsWith(Prefix, StringComparison.Ordinal) && NumberOf(name) > 0));

    public string PathOf(string name) => Path.Combine(path, name);

    public string[] Files(string prefix) => Directory.GetFiles(path, prefix + "*");

    public string NewTemporary() => PathOf(Temporary + Guid.NewGuid().ToString("N"));

    public void Replace(string target, Action<Stream> write) => Durable.Replace(target, NewTemporary(), write);

    public void Replace(string target, byte[] content, bool secret = false) =>
        Durable.Replace(target, NewTemporary(), stream => stream.Write(content), secret);

    /// <summary>Gives a file a new body with the same content, leaving the old one to a frozen holder that has it open.</summary>
    public void Detach(string file) => Replace(file, copy =>
    {
        using var original = Frames.OpenShared(file);
        original.CopyTo(copy);
    });

    public void Dispose()
    {
        // This waits for a beat that is under way, so that nothing is written without the lock.
        pulse.DisposeAsync().AsTask().Wait();
        heldLock.Dispose();
    }

    private static long NumberOf(string path) => long.TryParse(Path.GetFileName(path)[Prefix.Length..], out var number) ? number : 0;

    private static string Succeed(ResultsFolder folder, string? last)
    {
        var next = Path.Combine(folder.State, $"{Prefix}{(last is null ? 0 : NumberOf(last)) + 1}");
        if (last is null) Directory.CreateDirectory(next);
        else Directory.Move(last, next);
        Durable.SyncFolderOf(next);
        return next;
    }

    private static FileStream? TryLock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
        catch (IOException fault) when (fault.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            return null;
        }
    }

    private void Beat()
    {
        try
        {
            // In place, so that it goes on when the disk is full.
            using var file = new FileStream(PathOf(Heartbeat), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
            file.Write(Guid.NewGuid().ToByteArray());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The next write that matters will meet the same fault, and report it.
        }
    }
}
