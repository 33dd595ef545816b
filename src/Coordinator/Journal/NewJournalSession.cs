using Chemotaxis.Protocol.Wire;
using Google.Protobuf;
using Microsoft.Data.Sqlite;

namespace Chemotaxis.Coordinator;

/// <summary>
/// Writes the first events of a new SQLite journal, as the very rows that Akka.Persistence.Sql would write.
/// </summary>
/// <remarks>
/// That library takes longer to load than a short run takes in all. Such a run publishes one part, so this serves until
/// then. A second writer is stopped as ever, by the unique sequence number.
/// </remarks>
internal sealed class NewJournalSession(SqliteStore store, string id) : IJournalSession
{
    private const string Insert = """
        insert into journal
            (created, deleted, persistence_id, sequence_number, message, tags, manifest, identifier, writer_uuid)
        values ($created, 0, $id, $number, $message, '', $manifest, $serializer, $writer)
        """;

    private readonly string writer = Guid.NewGuid().ToString("N");
    private JournalState state = JournalState.Empty;
    private long written;

    /// <summary>Whether an <see cref="ActorSession"/> should take over, which also keeps snapshots.</summary>
    public bool HasServed => !state.Added.IsEmpty;

    public JournalState Record(IReadOnlyList<IMessage> events, CancellationToken cancel)
    {
        if (events.Count == 0)
            return state;
        using var database = store.Connect();
        using var transaction = database.BeginTransaction();
        foreach (var (index, happened) in events.Index())
        {
            using var command = new SqliteCommand(Insert, database, transaction);
            command.Parameters.AddWithValue("$created", DateTime.UtcNow.Ticks);
            command.Parameters.AddWithValue("$id", id);
            command.Parameters.AddWithValue("$number", written + index + 1);
            command.Parameters.AddWithValue("$message", JournalSerializer.BytesOf(happened));
            command.Parameters.AddWithValue("$manifest", ListedSerializer.ManifestOf(happened.Descriptor));
            command.Parameters.AddWithValue("$serializer", JournalSerializer.Id);
            command.Parameters.AddWithValue("$writer", writer);
            command.ExecuteNonQuery();
        }
        transaction.Commit();
        written += events.Count;
        foreach (var happened in events)
            state = state.Apply(happened);
        return state;
    }

    /// <summary>It keeps nothing open between writes.</summary>
    public void Dispose() { }
}
