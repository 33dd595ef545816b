namespace Chemotaxis.Experiments;

/// <summary>Adds up the rows that the nodes made of each point's movies.</summary>
internal static class SimulatedMovies
{
    /// <summary>The rows come in order of replicate, so the sums do not depend on which node finished first.</summary>
    /// <returns>Null if a trajectory failed, and so has no row.</returns>
    public static MovieSums? Sum(PointRows rows, int replicates)
    {
        var sums = new MovieSums();
        HashSet<int> seen = [];
        foreach (var row in rows.Rows)
        {
            seen.Add((int)row.Span[0]);
            sums.Add(kind: (int)row.Span[1], row.Span[2..]);
        }
        return seen.Count == replicates ? sums : null;
    }

    public static Func<PlannedPoint, MovieSums?> In(
        ResultsFolder folder,
        IReadOnlyList<PlannedPoint> points,
        Action<string> warn
    )
    {
        var rows = PointRows.Read(
            FolderContents.Of(folder).Require(warn),
            Tables.Movies.Table,
            points.Select(each => each.Point.Id)
        );
        return planned => Sum(rows[planned.Point.Id], planned.Replicates);
    }
}
