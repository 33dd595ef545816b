namespace Chemotaxis.Report;

/// <summary>Where things are in the output of <c>chemotaxis paper</c>. Each campaign has an ordinary results folder within it.</summary>
internal sealed record PaperFolder(ResultsFolder Home)
{
    public string Figures => Path.Combine(Home.Root, "figures");
    public string Checks => Path.Combine(Home.Root, "checks.json");

    private string Campaigns => Path.Combine(Home.Root, "campaigns");

    public ResultsFolder Of(string campaign) => new(Path.Combine(Campaigns, campaign));

    /// <summary>Refuses a folder that is neither vacant nor an earlier paper's.</summary>
    public void Admit()
    {
        var isOurs = Workspace.Current(Home) is not null && Directory.Exists(Campaigns);
        if (File.Exists(Home.Root) || !(isOurs || Home.IsVacant()))
            throw new BadInputException($"{Home.Root} is not empty, and is not from `chemotaxis paper`. Give --out a new or empty folder.");
    }

    /// <summary>Marks the folder as ours, before anything else is written to it.</summary>
    public void Claim() => Directory.CreateDirectory(Campaigns);
}

/// <summary>One finished campaign, as read from its Parquet files.</summary>
internal sealed class Finished(ResultsFolder folder, int points)
{
    /// <summary>The summary lists the campaign's own points first, and then those of earlier variants.</summary>
    public IReadOnlyList<SummaryRow> Rows { get; } = [.. Summary.Read(folder).Take(points)];

    public SummaryRow WithCells(int cells) => Rows.First(row => row.Point.Cells == cells);

    public Sample Read(Table table, SummaryRow row) => Sample.Read(folder, table, [row.Point.Id])[row.Point.Id];

    public Sample Read(string analysis, SummaryRow row) => Read(Tables.Named(analysis), row);

    public Dictionary<string, Sample> Trajectories() => Sample.Read(folder, Tables.Trajectories, Rows.Select(row => row.Point.Id));
}
