namespace Chemotaxis.Campaigns;

/// <summary>
/// One factor of a campaign: a swept key, the zip or the design. Its steps are made only when asked for.
/// </summary>
/// <param name="Keys">The entries that name the parameters which it sets.</param>
internal sealed record Axis(IReadOnlyList<Entry> Keys, int Count, Func<int, Setting[]> At);
