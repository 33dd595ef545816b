using System.Data.Common;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Chemotaxis.Protocol.Wire;

namespace Chemotaxis.Coordinator;

/// <summary>The database that holds a journal. Its connection string may hold a password, and is never shown.</summary>
/// <remarks>
/// A store makes its own tables, in the layout of Akka.Persistence.Sql. That library's set-up hides the cause of any
/// failure behind a time-out, and in PostgreSQL it works only for the owner of the tables.
/// </remarks>
internal abstract class JournalStore
{
    public abstract string Name { get; }

    public Config Config =>
        ConfigurationFactory
            .ParseString(
                $$"""
                {{ListedSerializer.Binding<JournalSerializer>(JournalSerializer.Types)}}
                akka.persistence {
                  journal.plugin = "akka.persistence.journal.sql"
                  journal.sql { {{Connection}} }
                  journal.sql.tag-write-mode = Csv
                  snapshot-store.plugin = "akka.persistence.snapshot-store.sql"
                  snapshot-store.sql { {{Connection}} }
                }
                """
            )
            .WithFallback(SqlPersistence.DefaultConfiguration);

    protected abstract string Connection { get; }

    /// <summary>
    /// Makes the database ready. Returns why it cannot be used just now, or null if it can. Faults that will not pass
    /// are thrown.
    /// </summary>
    /// <remarks>A frozen server holds up a connection for seconds, which a stop must not wait for.</remarks>
    public Task<string?> PrepareAsync(CancellationToken cancel) => Task.Run(Prepare, cancel).WaitAsync(cancel);

    /// <summary>
    /// Returns the text of a fault of the database that may pass, and throws any other in words of its own.
    /// </summary>
    public abstract string Explain(DbException fault);

    protected abstract string? Prepare();

    protected static string Settings(string provider, DbConnectionStringBuilder connection) =>
        $"""
            provider-name = "{provider}"
            connection-string = {Hocon.Quote(connection.ConnectionString)}
            auto-initialize = false

            """;

    protected static object? Execute(DbConnection database, string sql)
    {
        using var command = database.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
