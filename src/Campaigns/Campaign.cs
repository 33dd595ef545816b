namespace Chemotaxis.Campaigns;

/// <summary>A point, and how many of its replicates are wanted at least.</summary>
internal sealed record PlannedPoint(Point Point, int Replicates, string? Label = null);

/// <summary>A file that a campaign was read from.</summary>
internal sealed record InputFile(string Path, byte[] Content)
{
    public bool IsParquet => Content.AsSpan().StartsWith("PAR1"u8);
}

/// <summary>A campaign file, read and validated.</summary>
/// <param name="Inputs">The points file and the shape files that it names, by those names.</param>
/// <param name="Warnings">What is allowed, but probably not meant.</param>
internal sealed record Campaign(
    InputFile File,
    long Seed,
    IReadOnlyList<PlannedPoint> Points,
    Recording Recording,
    Precision? Precision,
    Scales Scales,
    IReadOnlyDictionary<string, InputFile> Inputs,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The parameters that its <c>[design]</c> varies, if it has one.</summary>
    public IReadOnlyList<Parameter> Designed { get; init; } = [];

    public long Trajectories => Points.Sum(point => (long)point.Replicates);
}
