using Akka.Persistence;
using Google.Protobuf;

namespace Chemotaxis.Coordinator;

/// <summary>
/// The coordinator's persistent state. It answers with the state once events are durable, and stops at any failure.
/// Events are never deleted: the unique sequence number is what stops a second writer, and deleting would free it.
/// </summary>
internal sealed class JournalActor : ReceivePersistentActor
{
    public const int EventsPerSnapshot = 64;

    private readonly TaskCompletionSource<JournalState> failure;
    private JournalState recorded = JournalState.Empty;
    private long applied;
    private IActorRef asker = ActorRefs.Nobody;

    /// <param name="fromFirstEvent">Whether to pass over snapshots, so that every event is checked.</param>
    public JournalActor(string id, bool fromFirstEvent, TaskCompletionSource<JournalState> failure)
    {
        PersistenceId = id;
        this.failure = failure;
        Recovery = fromFirstEvent ? new Recovery(SnapshotSelectionCriteria.None) : Recovery.Default;

        Recover<SnapshotOffer>(offer =>
        {
            recorded = recorded.Apply((IMessage)offer.Snapshot);
            applied = offer.Metadata.SequenceNr;
        });
        Recover<IMessage>(Apply);
        Command<Record>(Store);
        Command<SaveSnapshotSuccess>(saved => DeleteSnapshots(new(saved.Metadata.SequenceNr - 1)));
        // Snapshots only shorten recovery, so failing to save or prune one ends the wait as well.
        Command<ISnapshotResponse>(_ => asker.Tell(recorded));
    }

    public override string PersistenceId { get; }
    public override Recovery Recovery { get; }

    protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
        failure.TrySetException(reason);

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        failure.TrySetException(cause);

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr) =>
        failure.TrySetException(cause);

    private void Apply(IMessage happened)
    {
        if (++applied != LastSequenceNr)
            throw new InvalidDataException($"Event {applied} is missing.");
        recorded = recorded.Apply(happened);
    }

    private void Store(Record command)
    {
        PersistAll(command.Events, Apply);
        DeferAsync(applied, before =>
        {
            // The answer waits for a snapshot. Left to itself, one loses SQLite's lock to later events, and outlives
            // the journal.
            asker = Sender;
            if (applied / EventsPerSnapshot > before / EventsPerSnapshot)
                SaveSnapshot(recorded.Snapshot());
            else
                asker.Tell(recorded);
        });
    }

    /// <summary>With no events, this only asks for the state.</summary>
    public sealed record Record(IReadOnlyList<IMessage> Events);
}
