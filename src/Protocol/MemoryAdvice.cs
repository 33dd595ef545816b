namespace Chemotaxis.Protocol;

/// <summary>What nodes and coordinators say to someone whose memory has run out.</summary>
internal static class MemoryAdvice
{
    public const string Remedy = "Ask for more memory (with Slurm, --mem), or use fewer --threads, or fewer cells.";

    public static string For(Point point) =>
        $"Each thread needs about {Math.Ceiling(Footprint.Bytes(point, int.MaxValue) / 1e6):N0} MB for this point. "
        + $"{Remedy}";
}
