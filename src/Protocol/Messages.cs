namespace Chemotaxis.Protocol;

/// <summary>What a node and its coordinator say to each other, in one process or across the network.</summary>
internal abstract record Message;

/// <summary>
/// A node asks for work, when it starts and then twice a second. It says all there is to know, so repeats do no harm.
/// </summary>
internal sealed record RequestWork(
    string Node,
    int Threads,
    IReadOnlyList<Held> Holding,
    WorkCounters Counters,
    MemoryUse Memory = default
) : Message
{
    public bool IsUnderWay(long job) => Holding.Any(held => held.Job == job && held.Seconds > 0);
}

/// <summary>The bytes that a node's process holds, and the most that it may hold; zero if that is not known.</summary>
internal readonly record struct MemoryUse(long Used, long Limit);

/// <summary>
/// A job that a node has, and the estimated work that it has done on it beyond the trajectories delivered.
/// </summary>
internal readonly record struct Held(long Job, double Seconds);

/// <summary>
/// What a node has done since it started: trajectories and their parts, their estimated cost, and the time that took.
/// </summary>
internal readonly record struct WorkCounters(double Trajectories, double EstimatedSeconds, double BusySeconds);

/// <summary>A node hands over finished trajectories, or a checkpoint.</summary>
internal sealed record StoreChunk(long Job, ResultChunk Chunk) : Message;

/// <summary>A node could not run a job, for a reason other than a failed trajectory.</summary>
internal sealed record JobFailed(long Job, string Cause) : Message;

/// <summary>A node has handed back all that it had, and takes no more.</summary>
internal sealed record NodeLeft : Message;

/// <param name="Tiling">The coordinator chooses it, so that all nodes can continue each other's checkpoints.</param>
/// <param name="Checkpoint">Where to continue the first of the replicates; null to start them.</param>
internal sealed record RunJob(
    long Job,
    SimulationSpec Spec,
    Replicates Replicates,
    Tiling Tiling,
    double CheckpointEvery,
    Checkpoint? Checkpoint = null
) : Message;

/// <summary>
/// Jobs for a node, or chunks for the coordinator, that travel together. A design has many points that each take less
/// time than a message does.
/// </summary>
internal sealed record Bundle(IReadOnlyList<Message> Messages) : Message
{
    private const int Fewest = 8;

    /// <summary>In their order: as one bundle, or one by one if they are few.</summary>
    public static IReadOnlyList<Message> Of(IReadOnlyList<Message> messages) =>
        messages.Count < Fewest ? messages : [new Bundle(messages)];
}

/// <summary>The job is finished, by this node or another.</summary>
internal sealed record DropJob(long Job) : Message;

/// <summary>Chunks of this many bytes are durable, or were not needed.</summary>
internal sealed record ChunksStored(long Bytes) : Message;

/// <summary>The node is to checkpoint what it runs, deliver it, and leave.</summary>
internal sealed record HandBack : Message;
