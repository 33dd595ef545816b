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
    public TaskCompletionSource<IReadOnlyList<SummaryRow>> Ended { get; } =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
}
