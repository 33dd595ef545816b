using System.Diagnostics.CodeAnalysis;

namespace Chemotaxis.Model;

/// <summary>
/// What is stored beside one row for each trajectory: a campaign's <c>[output]</c> and <c>[observables]</c>.
/// </summary>
/// <param name="Tracks">How many of each point's first replicates store their track.</param>
/// <param name="Cells">The same, for every cell and its variables.</param>
/// <param name="Analyses">Table names, sorted.</param>
/// <param name="Observables">Sorted by name.</param>
internal sealed record Recording(
    int Tracks,
    int Cells,
    IReadOnlyList<string> Analyses,
    IReadOnlyList<Observable>? Observables = null
)
{
    public const int All = int.MaxValue;

    public static readonly Recording Nothing = new(0, 0, []);

    [AllowNull]
    public IReadOnlyList<Observable> Observables
    {
        get;
        init => field = value ?? [];
    } = Observables ?? [];

    public bool Includes(Table table)
    {
        if (table == Tables.Tracks.Table)
            return Tracks > 0;
        if (table == Tables.Cells.Table || table == Tables.Variables.Table)
            return Cells > 0;
        if (table == Tables.Observables.Table)
            return Observables.Count > 0;
        return table == Tables.Trajectories || Analyses.Contains(table.Name);
    }

    /// <summary>Whether it asks for all that the other does.</summary>
    public bool Covers(Recording other) =>
        Tracks >= other.Tracks
        && Cells >= other.Cells
        && other.Analyses.All(Analyses.Contains)
        && other.Observables.All(Observables.Contains);

    /// <summary>All that either asks for. An observable's name must mean the same in both.</summary>
    public Recording Union(Recording other) =>
        new(
            Math.Max(Tracks, other.Tracks),
            Math.Max(Cells, other.Cells),
            [.. Analyses.Union(other.Analyses).Order(StringComparer.Ordinal)],
            [.. Observables.Union(other.Observables).OrderBy(each => each.Name, StringComparer.Ordinal)]
        );

    public bool Equals(Recording? other) =>
        other is not null
        && (Tracks, Cells) == (other.Tracks, other.Cells)
        && Analyses.SequenceEqual(other.Analyses)
        && Observables.SequenceEqual(other.Observables);

    public override int GetHashCode() => HashCode.Combine(Tracks, Cells);
}
