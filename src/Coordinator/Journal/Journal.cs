using System.Data.Common;
using System.Runtime.Serialization;
using Chemotaxis.Coordinator.Events;
using Google.Protobuf;

namespace Chemotaxis.Coordinator;

/// <summary>
/// A folder's journal. It is opened anew after any failure,
/// so a database outage delays publishing while the scheduler and the nodes carry on.
/// </summary>
/// <remarks>Damage is thrown as <see cref="InvalidDataException"/>.</remarks>
internal sealed class Journal(JournalStore store, string id, RunLog log, bool fromFirstEvent = false) : IDisposable
{
    public static readonly TimeSpan PatienceAtStart = TimeSpan.FromSeconds(20),
        PatienceInOutage = TimeSpan.FromMinutes(30);

    private readonly string owner = Guid.NewGuid().ToString("N");
    private IJournalSession? session;

    private delegate JournalState Work(IJournalSession open);

    /// <summary>Whether nothing has ever been written, so that its state is known without opening it.</summary>
    public bool IsNew => store is SqliteStore sqlite && !sqlite.Files.Any(Disk.Exists);

    /// <summary>The right to write. A journal that is only read has none.</summary>
    public FolderLease? Writer { get; init; }

    /// <summary>The state, without claiming the folder.</summary>
    public JournalState Read(CancellationToken cancel) =>
        Persevere(open => open.Record([], cancel), PatienceAtStart, cancel);

    /// <summary>Makes this process the journal's only writer, and returns the state as it then stands.</summary>
    public JournalState Claim(CancellationToken cancel) => Write([], PatienceAtStart, cancel);

    public void Record(IReadOnlyList<IMessage> events, CancellationToken cancel) =>
        Write(events, PatienceInOutage, cancel);

    public void Dispose()
    {
        session?.Dispose();
        session = null;
    }

    private JournalState Write(IReadOnlyList<IMessage> events, TimeSpan patience, CancellationToken cancel) =>
        Persevere(
            open =>
            {
                var isOurs = open.Record([], cancel).Owner == owner;
                if (Writer is { IsSuperseded: true })
                    throw StorageFaults.Superseded(Writer.Folder);
                return open.Record(isOurs ? events : [new FolderClaimed { Owner = owner }, .. events], cancel);
            },
            patience,
            cancel
        );

    /// <summary>
    /// SQLite calls a file corrupt when it cannot read it. So before that is believed, the file is read here,
    /// which throws any error of the disk as such, and SQLite gets a second try.
    /// </summary>
    private JournalState Persevere(Work action, TimeSpan patience, CancellationToken cancel)
    {
        try
        {
            return OutlastOutage(action, patience, cancel);
        }
        catch (InvalidDataException) when (store is SqliteStore sqlite)
        {
            foreach (var file in sqlite.Files.Where(Disk.Exists))
                Disk.ReadAll(file);
            return OutlastOutage(action, patience, cancel);
        }
    }

    private JournalState OutlastOutage(Work action, TimeSpan patience, CancellationToken cancel)
    {
        var giveUpAt = Environment.TickCount64 + patience.TotalMilliseconds;
        for (var attempt = 0; ; attempt++)
        {
            if (session is NewJournalSession { HasServed: true })
                Dispose();
            // Preparing makes the file, so this is asked first.
            var isNew = session is null && IsNew;
            var obstacle = session is null ? store.PrepareAsync(cancel).GetAwaiter().GetResult() : null;
            try
            {
                if (obstacle is null)
                {
                    session ??= Open(isNew);
                    var recorded = action(session);
                    if (attempt > 0)
                        log.Say($"The journal {store.Name} is back.");
                    return recorded;
                }
            }
            catch (Exception fault) when (fault is not (RunFailedException or OperationCanceledException))
            {
                Dispose();
                obstacle = Passing(fault.GetBaseException()).ReplaceLineEndings(" ");
            }
            var trouble = $"The journal {store.Name} cannot be used ({obstacle}).";
            if (Environment.TickCount64 > giveUpAt)
                throw new RunFailedException($"{trouble} Finished work is kept: run the same command when it is back.");
            if (attempt == 0)
                log.Say($"{trouble} Trying again for up to {patience.TotalSeconds:0} s.");
            Task.Delay(TimeSpan.FromSeconds(1), cancel).GetAwaiter().GetResult();
        }
    }

    private IJournalSession Open(bool isNew) =>
        isNew && store is SqliteStore sqlite
            ? new NewJournalSession(sqlite, id)
            : new ActorSession(store, id, fromFirstEvent, log.Verbose);

    /// <summary>The text of a fault that may pass. Others are thrown.</summary>
    private string Passing(Exception fault) =>
        fault switch
        {
            DbException ofDatabase => store.Explain(ofDatabase),
            InvalidDataException
            or SerializationException
            or InvalidProtocolBufferException
            or InvalidCastException
            or FormatException => throw new InvalidDataException(fault.Message, fault),
            _ => fault.Message,
        };
}
