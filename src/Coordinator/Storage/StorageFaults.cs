namespace Chemotaxis.Coordinator;

internal static class StorageFaults
{
    public static RunFailedException Superseded(ResultsFolder folder) =>
        new(
            $"Another coordinator has taken over {folder.Root}, or the folder was moved. "
                + "This one has stored nothing since, and stops."
        );

    /// <summary>Puts a fault of the disk into words, with what to do about it. Null for any other fault.</summary>
    public static RunFailedException? Explain(Exception fault, FolderLease lease) =>
        fault switch
        {
            IOException when lease.IsSuperseded => Superseded(lease.Folder),
            IOException when DiskErrors.IsFull(fault) => NoRoom(lease.Folder, fault.Message.Split(" : ")[0], fault),
            // .NET reports a file that passes its size limit in this way.
            ArgumentOutOfRangeException { ParamName: "value" } => NoRoom(lease.Folder, "File too large", fault),
            IOException => new RunFailedException(
                $"The disk of {lease.Folder.Root} reported an error: {fault.Message.TrimEnd('.')}. "
                    + "Finished work is kept, and the same command resumes.",
                fault
            ),
            InvalidDataException => Damage.NeedsRepair(lease.Folder, fault.Message, fault),
            _ => null,
        };

    private static RunFailedException NoRoom(ResultsFolder folder, string cause, Exception fault) =>
        new(
            $"Cannot write to {folder.Root}: {cause}. The disk is full, or a quota is reached: free some space. "
                + "Finished work is kept, and the same command resumes.",
            fault
        );
}
