using System.Security.Cryptography;
using System.Text;

namespace Chemotaxis.Coordinator;

/// <summary>
/// Brings a campaign and a folder together: refuses a mismatch, and stores what describes the campaign.
/// </summary>
internal static class FolderSetup
{
    /// <summary>
    /// The folder's manifest, or null if it is vacant. It changes nothing, so a refused run leaves no trace.
    /// </summary>
    public static Manifest? Admit(ResultsFolder folder, Campaign campaign)
    {
        RefuseFileOnTheWay(folder);
        var manifest = Manifest.Find(folder);
        if (manifest is null && !folder.IsVacant())
            throw new BadInputException(
                $"{folder.Root} is not empty, and is not a chemotaxis results folder. Give --out a new or empty folder."
            );
        if (manifest is null)
            return null;
        manifest.Admit(folder, campaign.Seed, campaign.Recording, "the campaign", "Set it back, or use another --out.");
        var observables = manifest.Output.Union(campaign.Recording).Observables;
        if (observables.Count > 0)
        {
            var stored = PointsTable.Read(folder)?.Select(each => each.Point) ?? [];
            Summary.RefuseClashes(stored.Concat(campaign.Points.Select(each => each.Point)), observables, folder);
        }
        return manifest;
    }

    public static void RefuseFileOnTheWay(ResultsFolder folder)
    {
        for (var path = folder.FullPath; path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
                throw new BadInputException($"{path} is a file. Give --out a new or empty folder.");
        }
    }

    public static Provenance ProvenanceOf(Campaign campaign) => new(campaign.Seed, campaign.Recording, campaign.Scales);

    public static OpenFolder Open(
        FolderLease lease,
        Campaign campaign,
        PostgresStore? postgres,
        RunLog log,
        CancellationToken cancel
    )
    {
        var folder = lease.Folder;
        var manifest = Admit(folder, campaign) ?? Manifest.New(campaign.Seed, campaign.Recording);
        if (manifest.UsesPostgres && postgres is null)
            log.Say(
                $"{folder.Root} last kept its journal in PostgreSQL. Without --journal, it goes on in {folder.Journal}."
            );
        // What the other database remembers of this folder is out of date.
        if (manifest.UsesPostgres != (postgres is not null))
            manifest = manifest.WithNewJournal(postgres is not null);
        // An older release would drop the columns that it does not know, so from now on it must refuse the folder.
        manifest = manifest.Including(campaign.Recording) with { Format = Manifest.CurrentFormat };
        if (manifest != Manifest.Stored(folder))
            manifest.Save(lease);

        if (Provenance.Of(folder.Points)?.Scales is { } before && before != campaign.Scales)
            log.Say(
                $"warning: {folder.Root} was run with [units] of {before}. "
                    + "Its results keep their values in model units, "
                    + $"so --lab-units now shows them all for {campaign.Scales}."
            );
        var provenance = manifest.ProvenanceIn(campaign.Scales);
        var known = PointsTable.Read(folder, provenance)
            ?? (Disk.Exists(folder.Points) ? throw Damage.NeedsRepair(folder, $"{folder.Points} is damaged.") : []);
        List<LabelledPoint> points =
        [
            .. campaign
                .Points.Select(planned => new LabelledPoint(planned.Point, planned.Label))
                .Concat(known.Select(each => each with { IsCurrent = false }))
                .DistinctBy(each => each.Point.Id),
        ];
        var describing = Task.Run(() => Describe(lease, campaign, points, provenance), CancellationToken.None);
        try
        {
            return OpenFolder.Recover(
                lease,
                OpenJournal(lease, manifest, postgres, log),
                provenance,
                points,
                log,
                cancel,
                campaign.Recording
            );
        }
        finally
        {
            describing.GetAwaiter().GetResult();
        }
    }

    public static Journal OpenJournal(
        FolderLease lease,
        Manifest manifest,
        PostgresStore? postgres,
        RunLog log,
        bool fromFirstEvent = false
    )
    {
        var store = (JournalStore?)postgres ?? SqliteStore.In(lease);
        return new(store, JournalId(lease.Folder, manifest, store), log, fromFirstEvent) { Writer = lease };
    }

    /// <summary>
    /// A copy of a folder has the same manifest, and must not share the original's events in a common database.
    /// </summary>
    public static string JournalId(ResultsFolder folder, Manifest manifest, JournalStore store)
    {
        var place = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder.FullPath)), 0, 4);
        return store is PostgresStore ? $"{manifest.JournalId}-{place}" : manifest.JournalId;
    }

    private static void Describe(
        FolderLease lease,
        Campaign campaign,
        List<LabelledPoint> points,
        Provenance provenance
    )
    {
        PointsTable.Save(lease, points, provenance);
        // It is made again when this campaign has finished.
        File.Delete(lease.Folder.Sensitivity);
        lease.Replace(lease.Folder.Campaign, campaign.File.Content);
        if (campaign.Inputs.Count > 0)
            Directory.CreateDirectory(lease.Folder.Inputs);
        foreach (var (name, input) in campaign.Inputs)
            lease.Replace(lease.Folder.CopyOf(name), input.Content);
    }
}
