namespace Chemotaxis.Coordinator;

internal static class StorageFaults
{
    public static RunFailedException Superseded(ResultsFolder folder) =>
        new($"Another coordinator has taken over {folder.Root}, or the folder was moved. This one has stored nothing since, and stops.");

    /// <summary>Puts a fault of the disk into words, with what to do about it.</summary>
    public static Exception Explain(Exception fault, Workspace workspace) => fault switch
    {
        IOException when workspace.IsSuperseded => Superseded(workspace.Folder),
        IOException => new RunFailedException($"Cannot write to {workspace.Folder.Root}: {fault.Message.Split(" : ")[0].TrimEnd('.')}. "
            + "If the disk is full, free some space. Finished work is kept, and the same command resumes.", fault),
        // .NET reports a file that passes its size limit in this way.
        ArgumentOutOfRangeException { ParamName: "value" } => Explain(new IOException("File too large", fault), workspace),
        InvalidDataException => Damage.NeedsRepair(workspace.Folder, fault.Message, fault),
        _ => fault,
    };
}
