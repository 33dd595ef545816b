using System.Data.Common;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Chemotaxis.Protocol.Wire;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Chemotaxis.Coordinator;

/// <summary>The database that holds a journal. Its connection string may hold a password, and is never shown.</summary>
internal abstract class JournalStore
{
    public abstract string Name { get; }

    public Config Config => ConfigurationFactory.ParseString($$"""
        {{ListedSerializer.Binding<JournalSerializer>(JournalSerializer.Types)}}
        akka.persistence {
          journal.plugin = "akka.persistence.journal.sql"
          journal.sql { {{Connection}} }
          journal.sql.tag-write-mode = Csv
          snapshot-store.plugin = "akka.persistence.snapshot-store.sql"
          snapshot-store.sql { {{Connection}} }
        }
        """).WithFallback(SqlPersistence.DefaultConfiguration);

    protected abstract string Connection { get; }

    /// <summary>Why the database cannot be used just now; null if it can. Faults that will not pass are thrown.</summary>
    /// <remarks>A frozen server holds up a connection for seconds, which a stop must not wait for.</remarks>
    public Task<string?> ObstacleAsync(CancellationToken cancel) => Task.Run(Obstacle, cancel).WaitAsync(cancel);

    protected abstract string? Obstacle();

    protected static string Settings(string provider, DbConnectionStringBuilder connection) =>
        $"provider-name = \"{provider}\"\nconnection-string = {Hocon.Quote(connection.ConnectionString)}\n";
}

/// <summary>A file in the folder, with a rollback journal: WAL needs shared memory, which network file systems lack.</summary>
internal sealed class SqliteStore(string path) : JournalStore
{
    private readonly SqliteConnectionStringBuilder connection = new() { DataSource = Path.GetFullPath(path), Pooling = false };

    public override string Name => path;

    protected override string Connection => Settings("SQLite.MS", connection);

    protected override string? Obstacle()
    {
        try
        {
            using var database = new SqliteConnection(connection.ConnectionString);
            database.Open();
            using var check = database.CreateCommand();
            check.CommandText = "pragma integrity_check(1)";
            return check.ExecuteScalar() is "ok" ? null : throw new InvalidDataException("it fails SQLite's integrity check");
        }
        catch (SqliteException fault)
        {
            throw Explain(fault);
        }
    }

    /// <summary>Tells trouble with the disk (busy, read-only, I/O error, full, cannot open) from damage.</summary>
    public static Exception Explain(SqliteException fault) => fault.SqliteErrorCode is 5 or 8 or 10 or 13 or 14
        ? new IOException(fault.Message, fault)
        : new InvalidDataException(fault.Message, fault);

    public string[] Files => [path + "-journal", path];
}

internal sealed class PostgresStore : JournalStore
{
    private readonly NpgsqlConnectionStringBuilder connection;

    /// <param name="text">Keywords (<c>Host=…;Database=…</c>) or a <c>postgresql://</c> URL.</param>
    public PostgresStore(string text)
    {
        try
        {
            connection = text.Contains("://") && text.StartsWith("postgres", StringComparison.OrdinalIgnoreCase)
                ? FromUrl(new(text))
                : new(text);
            if (string.IsNullOrEmpty(connection.Host)) throw new FormatException();
        }
        // The parser's message may quote the password.
        catch (Exception fault) when (fault is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new BadInputException(
                "--journal is not a PostgreSQL connection string. "
                + "Write \"Host=...;Database=...;Username=...;Password=...\", or postgresql://user:password@host/database.");
        }
        // One write a minute gains nothing from a pool, and a pool's connections go stale in an outage.
        (connection.Pooling, connection.Timeout, connection.CommandTimeout) = (false, 5, 15);
        if (!connection.ContainsKey("GSS Encryption Mode") || connection.GssEncryptionMode == GssEncryptionMode.Prefer)
            connection.GssEncryptionMode = GssEncryptionMode.Disable;
    }

    public override string Name => $"in PostgreSQL at {connection.Host}:{connection.Port}";

    protected override string Connection => Settings("PostgreSQL.15", connection);

    protected override string? Obstacle()
    {
        try
        {
            using var database = new NpgsqlConnection(connection.ConnectionString);
            database.Open();
            return null;
        }
        catch (Exception fault) when (fault is DbException { IsTransient: true } or System.Net.Sockets.SocketException or TimeoutException)
        {
            return fault.GetBaseException().Message;
        }
        catch (DbException fault)
        {
            throw new RunFailedException(
                $"The journal {Name} refuses the connection: {fault.Message.TrimEnd('.')}. "
                + "Check the database, user and password of --journal.");
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var login = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var builder = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = login[0],
            Password = login.ElementAtOrDefault(1),
        };
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(option => option.Split('=', 2)))
            builder[pair[0]] = pair[0] == "sslmode" ? pair[^1].Replace("-", "") : Uri.UnescapeDataString(pair[^1]);
        return builder;
    }
}
