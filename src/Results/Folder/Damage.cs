namespace Chemotaxis.Results;

internal static class Damage
{
    /// <summary>
    /// What was read, or null if the file is missing or its content is wrong. Parsers throw all kinds of things at
    /// damage. An error of the disk is thrown, because the file behind it may be perfectly sound.
    /// </summary>
    public static T? OrNull<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (!DiskErrors.IsSystemFault(fault))
        {
            return null;
        }
    }

    public static string Foreign(string path) => $"{path} is from a campaign with another seed or [output].";

    public static RunFailedException NeedsRepair(ResultsFolder folder, string problem, Exception? cause = null) =>
        new(
            $"{problem} Run `chemotaxis verify \"{folder.Root}\" --repair`, and then this command again: "
                + "it keeps all that is sound.",
            cause
        );
}
