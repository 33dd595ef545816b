namespace Chemotaxis.Coordinator;

/// <summary>What a coordinator shares with the code that started it.</summary>
internal sealed class RunHandle(Snapshot first)
{
    private volatile Snapshot latest = first;

    public Snapshot Latest
    {
        get => latest;
        set => latest = value;
    }

    /// <summary>Completes when nothing is left to compute, though rows may be left to publish.</summary>
    public TaskCompletionSource Computed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    public TaskCompletionSource<IReadOnlyList<SummaryRow>> Ended { get; } =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
}
