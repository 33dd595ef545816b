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
internal sealed record Snapshot(RunStatus Status, IReadOnlyList<LabelledPoint> Points, Accumulators Accumulators);

/// <summary>How far a campaign is. A run writes this to <c>state/status.json</c> every second.</summary>
/// <param name="Trajectories">Those wanted; under [precision], so far.</param>
/// <param name="Computed">Those finished by this invocation.</param>
/// <param name="Fraction">The share of the estimated work that is done.</param>
internal sealed record RunStatus(
    string State,
    int Points,
    long Trajectories,
    long Done,
    long Failed,
    long Computed,
    double Fraction,
    double Rate,
    double? SecondsLeft,
    IReadOnlyList<NodeStatus> Nodes
)
{
    public const string Running = "running",
        Finished = "finished",
        Stopped = "stopped",
        NotResponding = "not responding";

    public static readonly RunStatus Starting = new(
        Running,
        Points: 0,
        Trajectories: 0,
        Done: 0,
        Failed: 0,
        Computed: 0,
        Fraction: 0,
        Rate: 0,
        SecondsLeft: null,
        Nodes: []
    );

    public static RunStatus? Read(ResultsFolder folder) =>
        Damage.OrNull(() => JsonSerializer.Deserialize(Disk.ReadAll(folder.Status), ResultsJson.Default.RunStatus));

    /// <summary>The same counts, with nothing moving.</summary>
    public RunStatus AtRest(string state) =>
        this with
        {
            State = state,
            Rate = 0,
            SecondsLeft = null,
            Nodes = [.. Nodes.Select(node => node with { State = node.IsPresent ? "left" : node.State, Rate = 0 })],
        };

    public string Describe()
    {
        var count = $"{Done:N0} of {Readable.Trajectories(Trajectories)}";
        if (State != Running)
            return count;
        if (!Nodes.Any(node => node.IsPresent))
            return $"{count}, waiting for nodes";
        return SecondsLeft is { } left ? $"{count}, {Readable.Rate(Rate)}, {Readable.Duration(left)} left" : count;
    }

    public string ToJson() => JsonSerializer.Serialize(this, ResultsJson.Default.RunStatus);

    /// <summary>
    /// It is rewritten every second, and nothing depends on it. So it is not forced to disk, and a failure is no reason
    /// to end a run: on Windows, any reader of the file causes one.
    /// </summary>
    public void Save(FolderLease lease)
    {
        lease.ThrowIfSuperseded();
        try
        {
            var temporary = lease.PathOf("status");
            File.WriteAllText(temporary, ToJson());
            File.Move(temporary, lease.Folder.Status, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Without this record, `status` counts the rows themselves.
        }
    }
}
