namespace Chemotaxis.Model;

/// <summary>What is stored beside one row for each trajectory: a campaign's <c>[output]</c>.</summary>
/// <param name="Tracks">How many of each point's first replicates store their track.</param>
/// <param name="Cells">The same, for every cell.</param>
/// <param name="Analyses">Table names, sorted.</param>
internal sealed record Recording(int Tracks, int Cells, IReadOnlyList<string> Analyses)
{
    public const int All = int.MaxValue;

    public static readonly Recording Nothing = new(0, 0, []);

    public bool Includes(Table table)
    {
        if (table == Tables.Tracks.Table)
            return Tracks > 0;
        if (table == Tables.Cells.Table)
            return Cells > 0;
        return table == Tables.Trajectories || Analyses.Contains(table.Name);
    }

    public bool Equals(Recording? other) =>
        other is not null && (Tracks, Cells) == (other.Tracks, other.Cells) && Analyses.SequenceEqual(other.Analyses);

    public override int GetHashCode() => HashCode.Combine(Tracks, Cells);
}
