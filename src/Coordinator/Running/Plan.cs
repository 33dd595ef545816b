namespace Chemotaxis.Coordinator;

/// <summary>A campaign held against a results folder, without changing either.</summary>
/// <param name="Points">Under [precision], with the replicates that the folder's summary suggests they need.</param>
internal sealed record Plan(IReadOnlyList<PlannedPoint> Points, Forecast Forecast)
{
    public long Trajectories => Points.Sum(planned => (long)planned.Replicates);

    /// <param name="folder">Null to plan from nothing.</param>
    public static Plan Of(Campaign campaign, ResultsFolder? folder, Action<string> warn)
    {
        var points = campaign.Points;
        var done = new Coverage();
        if (folder is not null && FolderSetup.Admit(folder, campaign) is not null)
        {
            var contents = FolderContents.Of(folder).Require(warn);
            var lacking = contents.Outputs.Lacking(points.Select(planned => planned.Point), campaign.Recording);
            done = lacking.Values.Aggregate(contents.Stored(), (stored, again) => stored.Except(again));
            if (campaign.Precision is { } precision)
            {
                var rows = Summary.ReadIfSound(folder).ToDictionary(row => row.Point.Id);
                int Projected(string id) =>
                    Math.Max(
                        done[id].End,
                        rows.GetValueOrDefault(id) is { } row
                            ? precision.Projected(row.Replicates, statistic => row[statistic])
                            : 0
                    );
                points =
                [
                    .. points.Select(planned =>
                        planned with
                        {
                            Replicates = Math.Max(planned.Replicates, Projected(planned.Point.Id)),
                        }
                    ),
                ];
            }
        }
        return new(points, Forecast.Of(points, campaign.Recording, done));
    }
}
