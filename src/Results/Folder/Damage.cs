namespace Chemotaxis.Results;

internal static class Damage
{
    /// <summary>What was read, or null if the file is missing or damaged. Parsers throw all kinds of things at damage.</summary>
    public static T? OrNull<T>(Func<T?> read) where T : class
    {
        try
        {
            return read();
        }
        // A file that cannot be reached right now may be perfectly sound.
        catch (Exception fault) when (fault is not (UnauthorizedAccessException or OperationCanceledException))
        {
            return null;
        }
    }

    public static string Foreign(string path) => $"{path} is from a campaign with another seed or [output].";

    public static RunFailedException NeedsRepair(ResultsFolder folder, string problem, Exception? cause = null) =>
        new($"{problem} Run `chemotaxis verify \"{folder.Root}\" --repair`, and then this command again: it keeps all that is sound.",
            cause);
}
