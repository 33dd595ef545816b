namespace Chemotaxis.Coordinator;

/// <summary>
/// Finds a job that kills its nodes. A system that is out of memory ends a process without warning, and the job would
/// go on to the next node, for ever.
/// </summary>
/// <remarks>
/// A node that meets a time limit or is preempted says that it is leaving, or else vanishes in the middle of healthy
/// work. Neither counts. A loss counts against a job only if the node vanished without a word, and the job is large
/// and had not got under way there, or the node was short of memory. A checkpoint or a result clears the count.
/// </remarks>
internal sealed class NodeLosses<TNode>
    where TNode : notnull
{
    public const int Most = 3;

    /// <summary>A smaller job needs less than the node's process does by itself, so it cannot be the cause.</summary>
    public const double LargeBytes = 100e6;

    /// <summary>A checkpoint can need this much on top of a job's memory, between one report and the next.</summary>
    private const double HeadroomNeeded = 0.5;

    private readonly Dictionary<long, HashSet<TNode>> victims = [];

    /// <summary>Returns the count that now stands against the job; zero if this loss does not count.</summary>
    /// <param name="last">The node's last report.</param>
    /// <param name="startingBytes">For all the jobs that it had been given since, this one included.</param>
    public int OnLost(TNode node, RequestWork last, long job, double startingBytes, double jobBytes)
    {
        var saidItWasLeaving = last.Threads == 0;
        var wasUnderWay = last.IsUnderWay(job);
        var memory = last.Memory;
        var wasShort = memory.Limit > 0 && memory.Used + HeadroomNeeded * jobBytes > 0.9 * memory.Limit;
        var wouldNotFit = memory.Limit > 0 && memory.Used + startingBytes > memory.Limit;
        var isSuspect = wasUnderWay ? wasShort : jobBytes >= LargeBytes || wouldNotFit;
        if (saidItWasLeaving || !isSuspect)
            return 0;

        victims.TryAdd(job, []);
        return victims[job].Add(node) ? victims[job].Count : 0;
    }

    /// <summary>A node that speaks again was only frozen, or cut off.</summary>
    public void OnHeard(TNode node)
    {
        foreach (var nodes in victims.Values)
            nodes.Remove(node);
    }

    public void OnProgress(long job) => victims.Remove(job);
}
