namespace Chemotaxis.Campaigns;

/// <summary>About how much memory a campaign needs at its peak, in bytes.</summary>
/// <param name="Computing">For all threads of one process, each on one of the largest tiles.</param>
/// <param name="Coordinating">For the points, and for the checkpoints on their way to the disk.</param>
internal sealed record MemoryForecast(double Computing, double Coordinating)
{
    private const double BytesPerPoint = 1500,
        CheckpointBytesPerCell = 300;

    public double OfNode => Footprint.ProcessBytes + Computing;
    public double OfCoordinator => Footprint.ProcessBytes + Coordinating;
    public double OfLocalRun => OfNode + Coordinating;

    public static MemoryForecast Of(IReadOnlyList<PlannedPoint> points, int threads)
    {
        List<PlannedPoint> running =
        [
            .. points
                .OrderByDescending(planned => planned.Point.Cells)
                .Take(threads)
                .SelectMany(planned => Enumerable.Repeat(planned, Math.Min(threads, planned.Replicates)))
                .Take(threads),
        ];
        return new(
            Computing: running.Sum(planned => Footprint.Bytes(planned.Point, planned.Replicates)),
            Coordinating: points.Count * BytesPerPoint
                + points.Max(planned => planned.Point.Cells) * CheckpointBytesPerCell
        );
    }
}
