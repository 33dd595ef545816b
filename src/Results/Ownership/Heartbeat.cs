using System.Text;

namespace Chemotaxis.Results;

/// <summary>
/// What a folder's holder writes every second, and deletes when it lets go. It shows a live holder where file locks
/// do not: some file systems have none, and others lock within one host only.
/// </summary>
/// <param name="Host">The machine, its boot and its container: all that a process id is unique within.</param>
/// <param name="Started">When that process started, which tells it from a later one with its id.</param>
/// <param name="Folder">The folder that it holds. A copy of that folder has the same heartbeat, but no holder.</param>
internal sealed record Heartbeat(string Host, int Process, string Started, string Folder, Guid Beat)
{
    public const string FileName = "heartbeat";

    /// <summary>Every beat has this length, so that it can be written in place when the disk is full.</summary>
    private const int Bytes = 4096;

    private static readonly string ThisHost = $"{Environment.MachineName} {BootAndContainer()}";

    /// <summary>Whether its process is alive; null if that cannot be told from here.</summary>
    public bool? IsAliveIn(ResultsFolder folder)
    {
        if (Host != ThisHost)
            return null;
        // Some systems hide other users' processes.
        if (StartOf(Process) is not { } started)
            return Posix.HasProcess(Process) ? null : false;
        if (started != Started)
            return false;
        return Folder == folder.FullPath ? true : null;
    }

    public static Heartbeat OfThisProcess(ResultsFolder folder) =>
        new(ThisHost, Environment.ProcessId, StartOf(Environment.ProcessId) ?? "", folder.FullPath, Guid.Empty);

    /// <summary>Null if nobody has written one. Release 1.0 wrote only random bytes, and relied on the lock.</summary>
    public static Heartbeat? Read(string? workFolder) =>
        workFolder is null
            ? null
            : Damage.OrNull(() =>
            {
                var lines = Encoding.UTF8.GetString(Disk.ReadAll(Path.Combine(workFolder, FileName))).Split('\n');
                return new Heartbeat(
                    Host: lines[1],
                    int.Parse(lines[2]),
                    Started: lines[3],
                    Folder: lines[4],
                    Guid.Parse(lines[0])
                );
            });

    public void WriteNextBeat(string workFolder)
    {
        var content = Encoding.UTF8.GetBytes(
            $"{Guid.NewGuid()}\n{Host}\n{Process}\n{Started}\n{Folder}\n".PadRight(Bytes)
        );
        var path = Path.Combine(workFolder, FileName);
        using var file = new FileStream(
            path,
            FileMode.OpenOrCreate,
            FileAccess.Write,
            FileShare.ReadWrite | FileShare.Delete
        );
        file.Write(content);
    }

    private static string BootAndContainer()
    {
        const string boot = "/proc/sys/kernel/random/boot_id";
        return File.Exists(boot)
            ? $"{File.ReadAllText(boot).Trim()} {new FileInfo("/proc/self/ns/pid").LinkTarget}"
            : "";
    }

    /// <summary>Null if no such process can be seen.</summary>
    private static string? StartOf(int id)
    {
        try
        {
            if (OperatingSystem.IsLinux())
                return StartInClockTicks(id);
            using var process = System.Diagnostics.Process.GetProcessById(id);
            return $"{process.StartTime.ToUniversalTime().Ticks}";
        }
        catch (Exception fault)
            when (fault
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or InvalidOperationException
                        or System.ComponentModel.Win32Exception
            )
        {
            return null;
        }
    }

    /// <summary>
    /// The kernel's own figure. .NET works out a date from it, which differs from one process to the next.
    /// </summary>
    private static string? StartInClockTicks(int id)
    {
        const int state = 0,
            startTime = 19;
        var line = File.ReadAllText($"/proc/{id}/stat");
        var fields = line[(line.LastIndexOf(')') + 2)..].Split(' ');
        var isDeadButNotReaped = fields[state] == "Z";
        return isDeadButNotReaped ? "dead" : fields[startTime];
    }
}
