using Chemotaxis.Campaigns;

namespace Chemotaxis.Cli;

/// <summary>Gets a campaign, and the files that it names, from the disk.</summary>
internal static class CampaignFiles
{
    public static Campaign Load(string path)
    {
        var campaign = Parse(path);
        var ofTrials = Trials.Warnings(campaign.Points.Select(planned => planned.Point.Bare));
        foreach (var warning in campaign.Warnings.Concat(ofTrials))
            Screen.Log($"warning: {warning}");
        return campaign;
    }

    /// <summary>The tracks that a fit file names are found from its folder.</summary>
    public static Experiments.FitFile LoadFit(string path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        return Experiments.FitFile.Read(Read(path, new(path), Limits.CampaignBytes), Beside(folder), (names, options) =>
            Experiments.TrackFiles.Read(names.Select(name => Path.Combine(folder, name)), options)
        );
    }

    /// <summary>The campaign that a folder was last run with. Its warnings were given then.</summary>
    public static Campaign LoadSaved(ResultsFolder folder) => Parse(folder.Campaign);

    /// <summary>
    /// Finds files from a folder. In a results folder, the copies under <c>inputs</c> stand in for the originals.
    /// </summary>
    public static FileFinder Beside(string folder) =>
        (name, namedAt, mostBytes) =>
        {
            if (name.Contains('\0'))
                throw namedAt.Refuse($"{Origin.Quote(name)} cannot name a file.");
            var path = Path.Combine(folder, name);
            var results = new ResultsFolder(folder);
            return Read(
                !File.Exists(path) && Directory.Exists(results.Inputs) && File.Exists(results.CopyOf(name))
                    ? results.CopyOf(name)
                    : path,
                namedAt,
                mostBytes
            );
        };

    private static Campaign Parse(string path) =>
        CampaignReader.Read(Read(path, new(path), Limits.CampaignBytes), Beside(Path.GetDirectoryName(path) ?? ""));

    /// <summary>It reads no more than the limit, whatever the file claims about its length.</summary>
    private static InputFile Read(string path, Origin namedAt, int mostBytes)
    {
        var subject = namedAt.File == path ? "The file" : $"The file {path}";
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var content = new BinaryReader(file).ReadBytes(
                (int)Math.Min(mostBytes, file is { CanSeek: true, Length: > 0 } ? file.Length : mostBytes) + 1
            );
            return content.Length <= mostBytes
                ? new(path, content)
                : throw namedAt.Refuse($"{subject} is past the limit of {mostBytes >> 20} MiB.");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (Directory.Exists(path))
                throw namedAt.Refuse(
                    new ResultsFolder(path).Campaign is var saved && File.Exists(saved)
                        ? $"This is a results folder. Name a campaign file, such as its own {saved}."
                        : $"{subject} is a folder. Name a file."
                );
            if (fault is FileNotFoundException or DirectoryNotFoundException)
                throw namedAt.Refuse($"{subject} does not exist. Check its name.");
            throw namedAt.Refuse($"{subject} cannot be read: {fault.Message}", fault);
        }
    }
}
