using System.Data.Common;
using System.Runtime.Serialization;
using Chemotaxis.Coordinator.Events;
using Google.Protobuf;
using Microsoft.Data.Sqlite;

namespace Chemotaxis.Coordinator;

/// <summary>
/// A folder's journal. The ledger's actor has an actor system to itself, which is built anew after any failure,
/// so a database outage delays publishing while the scheduler and the nodes carry on.
/// </summary>
/// <remarks>Damage is thrown as <see cref="InvalidDataException"/>.</remarks>
internal sealed class Journal(JournalStore store, string id, Workspace workspace, RunLog log, bool fromFirstEvent = false) : IDisposable
{
    public static readonly TimeSpan PatienceAtStart = TimeSpan.FromSeconds(20), PatienceInOutage = TimeSpan.FromMinutes(30);

    private readonly string owner = Guid.NewGuid().ToString("N");
    private Session? session;

    /// <summary>The ledger, without claiming the folder.</summary>
    public Ledger Read(CancellationToken cancel) => Persevere(open => open.Record([], cancel), PatienceAtStart, cancel);

    /// <summary>Makes this process the journal's only writer, and returns the ledger as it then stands.</summary>
    public Ledger Claim(CancellationToken cancel) => Write([], PatienceAtStart, cancel);

    public void Record(IReadOnlyList<IMessage> events, CancellationToken cancel) => Write(events, PatienceInOutage, cancel);

    public void Dispose()
    {
        _ = session?.System.Terminate();
        session = null;
    }

    private Ledger Write(IReadOnlyList<IMessage> events, TimeSpan patience, CancellationToken cancel) => Persevere(open =>
    {
        var isOurs = open.Record([], cancel).Owner == owner;
        if (workspace.IsSuperseded) throw StorageFaults.Superseded(workspace.Folder);
        return open.Record(isOurs ? events : [new FolderClaimed { Owner = owner }, .. events], cancel);
    }, patience, cancel);

    private Ledger Persevere(Func<Session, Ledger> action, TimeSpan patience, CancellationToken cancel)
    {
        for (var (giveUpAt, attempt) = (Environment.TickCount64 + patience.TotalMilliseconds, 0); ; attempt++)
        {
            var obstacle = session is null ? store.ObstacleAsync(cancel).GetAwaiter().GetResult() : null;
            try
            {
                if (obstacle is null)
                {
                    var ledger = action(session ??= new(store, id, fromFirstEvent, log.Verbose));
                    if (attempt > 0) log.Say($"The journal {store.Name} is back.");
                    return ledger;
                }
            }
            catch (Exception fault) when (fault is not (RunFailedException or OperationCanceledException))
            {
                Dispose();
                obstacle = Passing(fault.GetBaseException());
            }
            if (Environment.TickCount64 > giveUpAt)
                throw new RunFailedException(
                    $"The journal {store.Name} cannot be used ({obstacle}). Finished work is kept: run the same command when it is back.");
            if (attempt == 0)
                log.Say($"The journal {store.Name} cannot be used ({obstacle}). Trying again for up to {patience.TotalSeconds:0} s.");
            Task.Delay(TimeSpan.FromSeconds(1), cancel).GetAwaiter().GetResult();
        }
    }

    /// <summary>The text of a fault that may pass. Others are thrown.</summary>
    private string Passing(Exception fault) => fault switch
    {
        // A constraint fails when another writer got in first. Reading the journal again shows who owns it.
        SqliteException { SqliteErrorCode: not 19 } sqlite => throw SqliteStore.Explain(sqlite),
        InvalidDataException or SerializationException or InvalidProtocolBufferException or InvalidCastException or FormatException =>
            throw new InvalidDataException(fault.Message, fault),
        DbException { SqlState: "42501" } => throw new RunFailedException(
            $"The journal {store.Name} refuses: {fault.Message}. Its user must be allowed to create and write tables."),
        _ => fault.Message.ReplaceLineEndings(" "),
    };

    private sealed class Session
    {
        private readonly TaskCompletionSource<Ledger> failure = new();
        private readonly IActorRef actor;

        public Session(JournalStore store, string id, bool fromFirstEvent, bool verbose)
        {
            System = ActorSystems.Local(verbose, store.Config);
            actor = System.ActorOf(Props.Create<LedgerActor>(id, fromFirstEvent, failure));
        }

        public ActorSystem System { get; }

        public Ledger Record(IReadOnlyList<IMessage> events, CancellationToken cancel) =>
            Task.WhenAny(actor.Ask<Ledger>(new LedgerActor.Record(events), TimeSpan.FromSeconds(40), cancel), failure.Task)
                .Unwrap().GetAwaiter().GetResult();
    }
}
