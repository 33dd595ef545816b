namespace Chemotaxis.Report;

/// <summary>
/// Where things are in the output of <c>chemotaxis paper</c>. Each campaign has an ordinary results folder within it.
/// </summary>
internal sealed record PaperFolder(ResultsFolder Home)
{
    public string Figures => Path.Combine(Home.Root, "figures");
    public string Checks => Path.Combine(Home.Root, "checks.json");

    private string Campaigns => Path.Combine(Home.Root, "campaigns");

    public ResultsFolder Of(string campaign) => new(Path.Combine(Campaigns, campaign));

    /// <summary>Refuses a folder that is neither vacant nor an earlier paper's.</summary>
    public void Admit()
    {
        var isOurs = Holder.LatestWorkFolder(Home) is not null && Directory.Exists(Campaigns);
        if (File.Exists(Home.Root) || !(isOurs || Home.IsVacant()))
            throw new BadInputException(
                $"{Home.Root} is not empty, and is not from `chemotaxis paper`. Give --out a new or empty folder."
            );
    }

    /// <summary>Marks the folder as ours, before anything else is written to it.</summary>
    public void Create() => Directory.CreateDirectory(Campaigns);
}
