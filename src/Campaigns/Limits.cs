namespace Chemotaxis.Campaigns;

/// <summary>
/// The sizes past which input is refused, before anything is expanded. The model states those of a single point.
/// </summary>
internal static class Limits
{
    public const int Points = 1_000_000;
    public const int ReplicatesPerPoint = 1_000_000_000;
    public const long Trajectories = 10_000_000_000;
    public const int CampaignBytes = 4 << 20,
        SheetBytes = 64 << 20;
    public const int SheetColumns = 1000;
    public const int Nesting = 8;
    public const int LabelLength = 1000;

    public static readonly Bounds Replicates = Bounds.Count(1, ReplicatesPerPoint);
}
