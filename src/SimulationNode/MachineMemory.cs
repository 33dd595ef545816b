namespace Chemotaxis.SimulationNode;

/// <summary>How much memory this process holds, and may hold.</summary>
internal static class MachineMemory
{
    /// <summary>
    /// The runtime knows the limits of the machine and of a container. Slurm may enforce its own from outside.
    /// </summary>
    public static readonly long Limit = Math.Min(
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
        SlurmMegabytes() << 20
    );

    public static MemoryUse Now => new(Environment.WorkingSet, Limit);

    private static long SlurmMegabytes()
    {
        const long unlimited = long.MaxValue >> 20;
        static long? Read(string variable) =>
            int.TryParse(Environment.GetEnvironmentVariable(variable), out var value) && value > 0 ? value : null;
        return Read("SLURM_MEM_PER_NODE") ?? Read("SLURM_MEM_PER_CPU") * Read("SLURM_CPUS_ON_NODE") ?? unlimited;
    }
}
