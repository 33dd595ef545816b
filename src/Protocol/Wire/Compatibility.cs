namespace Chemotaxis.Protocol.Wire;

/// <summary>What a node and its coordinator must have in common.</summary>
internal static class Compatibility
{
    public const int Protocol = 4;

    /// <summary>Why these two cannot work together; null if they can.</summary>
    public static string? Fault((int Protocol, int Numerics) node, (int Protocol, int Numerics) coordinator)
    {
        if (node.Numerics != coordinator.Numerics)
            return Mismatch("numerics", node.Numerics, coordinator.Numerics);
        if (node.Protocol != coordinator.Protocol)
            return Mismatch("protocol", node.Protocol, coordinator.Protocol);
        return null;
    }

    public static (int Protocol, int Numerics) Own => (Protocol, NumericsVersion.Current);

    private static string Mismatch(string what, int node, int coordinator) =>
        $"This node has {what} version {node}, and the coordinator has {coordinator}. "
        + "Install the same release of chemotaxis on both.";
}
