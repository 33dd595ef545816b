using System.Text.Json;
using System.Text.Json.Serialization;

namespace Chemotaxis.Results;

/// <param name="State">working, idle, unreachable or left.</param>
/// <param name="Rate">Trajectories a second, lately.</param>
internal sealed record NodeStatus(string Name, string State, int Threads, double Rate, long Trajectories)
{
    public static readonly string[] Headings = ["node", "state", "threads", "rate", "trajectories"];

    [JsonIgnore]
    public bool IsPresent => State is "working" or "idle";

    public string[] Cells() => [Name, State, $"{Threads}", Readable.Rate(Rate), $"{Trajectories:N0}"];
}

/// <summary>A campaign at one moment, for progress bars and the dashboard.</summary>
internal sealed record Snapshot(RunStatus Status, IReadOnlyList<LabelledPoint> Points, Tallies Tallies);

/// <summary>How far a campaign is. A run writes this to <c>state/status.json</c> every second.</summary>
/// <param name="Trajectories">Those wanted; under [precision], so far.</param>
/// <param name="Computed">Those finished by this invocation.</param>
/// <param name="Fraction">The share of the estimated work that is done.</param>
internal sealed record RunStatus(
    string State, int Points, long Trajectories, long Done, long Failed, long Computed, double Fraction,
    double Rate, double? SecondsLeft, IReadOnlyList<NodeStatus> Nodes)
{
    public const string Running = "running", Finished = "finished", Stopped = "stopped", NotResponding = "not responding";

    public static readonly RunStatus Starting = new(Running, 0, 0, 0, 0, 0, 0, 0, null, []);

    /// <summary>The folder's status, during a run or after it. Without a record of the last run, it comes from the tables.</summary>
    public static RunStatus Of(ResultsFolder folder)
    {
        var (written, isLive) = (Read(folder), Workspace.IsHeld(folder));
        if (written is null && !isLive) folder.Open();
        if (isLive && written is not null && IsFrozen(folder)) return written.AtRest(NotResponding) with { Nodes = [] };
        if (written is not null && isLive == (written.State == Running)) return written;
        if (isLive) return (written ?? Starting).AtRest(Running);

        // The run was killed, or its record is lost. What it had counted last may not have reached the disk.
        var stored = Inventory.Of(folder).Count;
        if (written is not null) return written.AtRest(Stopped) with { Done = Math.Min(written.Done, stored) };
        var failed = Damage.OrNull(() => Summary.Read(folder))?.Sum(row => row.Failed) ?? 0;
        return new(Stopped, Catalogue.Read(folder)?.Count ?? 0, stored, stored, failed, 0, 1, 0, null, []);
    }

    public static RunStatus? Read(ResultsFolder folder) =>
        Damage.OrNull(() => JsonSerializer.Deserialize(File.ReadAllBytes(folder.Status), ResultsJson.Default.RunStatus));

    /// <summary>The same counts, with nothing moving.</summary>
    public RunStatus AtRest(string state) => this with
    {
        State = state,
        Rate = 0,
        SecondsLeft = null,
        Nodes = [.. Nodes.Select(node => node with { State = node.IsPresent ? "left" : node.State, Rate = 0 })],
    };

    public string Describe() => $"{Done:N0} of {Readable.Trajectories(Trajectories)}"
        + (State != Running ? ""
            : !Nodes.Any(node => node.IsPresent) ? ", waiting for nodes"
            : SecondsLeft is { } left ? $", {Readable.Rate(Rate)}, {Readable.Duration(left)} left" : "");

    public string ToJson() => JsonSerializer.Serialize(this, ResultsJson.Default.RunStatus);

    /// <summary>An old file may only mean that two clocks differ, so the heartbeat is then watched for a moment.</summary>
    private static bool IsFrozen(ResultsFolder folder)
    {
        if (DateTime.UtcNow - File.GetLastWriteTimeUtc(folder.Status) < TimeSpan.FromSeconds(5)) return false;
        var pulse = Workspace.Pulse(folder);
        Thread.Sleep(TimeSpan.FromSeconds(1.5));
        return pulse == Workspace.Pulse(folder);
    }

    /// <summary>Not forced to disk: it is rewritten every second, and nothing depends on it.</summary>
    public void Save(Workspace workspace)
    {
        var temporary = workspace.PathOf("status");
        File.WriteAllText(temporary, ToJson());
        File.Move(temporary, workspace.Folder.Status, overwrite: true);
    }
}
