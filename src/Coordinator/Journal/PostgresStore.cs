using System.Data.Common;
using System.Net.Sockets;
using Npgsql;

namespace Chemotaxis.Coordinator;

/// <summary>Two tables in a PostgreSQL database, which many folders may share.</summary>
/// <param name="text">What the user gave as <c>--journal</c>.</param>
internal sealed class PostgresStore(string text) : JournalStore
{
    // The lock makes coordinators that start together take turns.
    private const string Schema = """
        select pg_advisory_xact_lock(7302);
        create table if not exists journal (
            ordering bigint generated always as identity primary key, created bigint not null, deleted boolean not null,
            persistence_id text not null, sequence_number bigint not null, message bytea not null,
            tags text, manifest text, identifier integer, writer_uuid text,
            constraint journal_uq unique (persistence_id, sequence_number));
        create table if not exists snapshot (
            persistence_id text not null, sequence_number bigint not null, created bigint not null,
            snapshot bytea, manifest text, serializer_id integer,
            primary key (persistence_id, sequence_number));
        """;

    private const string HasTables =
        "select to_regclass('journal') is not null and to_regclass('snapshot') is not null";

    private const string MayUseTables = """
        select bool_and(has_table_privilege(name, privilege)) from (values
            ('journal', 'select'), ('journal', 'insert'),
            ('snapshot', 'select'), ('snapshot', 'insert'), ('snapshot', 'update'), ('snapshot', 'delete')
        ) needed (name, privilege)
        """;

    /// <summary>
    /// PgBouncer gives one code for a server that is down and for a login that it refuses. Only its words differ.
    /// </summary>
    private static readonly string[] RefusalsOfPooler =
    [
        "authentication",
        "no such",
        "not allowed",
        "unsupported",
        "SSL required",
    ];

    private readonly NpgsqlConnectionStringBuilder connection = PostgresAddress.Parse(text);

    public override string Name =>
        connection.Host?.Contains(',') == true
            ? $"in PostgreSQL at {connection.Host}"
            : $"in PostgreSQL at {connection.Host}:{connection.Port}";

    protected override string Connection => Settings("PostgreSQL.15", connection);

    private string User => connection.Username ?? Environment.GetEnvironmentVariable("PGUSER") ?? Environment.UserName;

    private string GrantOfTables =>
        $"GRANT SELECT, INSERT ON journal TO {Quoted(User)}; GRANT SELECT, INSERT, UPDATE, "
        + $"DELETE ON snapshot TO {Quoted(User)};";

    public override string Explain(DbException fault) =>
        fault.SqlState == PostgresErrorCodes.InsufficientPrivilege
            ? throw Forbidden("use its tables", GrantOfTables)
            : fault.Message;

    protected override string? Prepare()
    {
        try
        {
            using var database = Connect();
            if (Execute(database, HasTables) is not true)
                CreateTables(database);
            return Execute(database, MayUseTables) is true ? null : throw Forbidden("use its tables", GrantOfTables);
        }
        catch (Exception fault) when (IsOutage(fault))
        {
            return fault.GetBaseException().Message;
        }
        catch (Exception fault) when (fault is DbException or NotSupportedException or ArgumentException)
        {
            throw new RunFailedException(
                $"The journal {Name} refuses the connection: {Refusal(fault).Message.TrimEnd('.')}. "
                    + "Check the database, user and password of --journal."
            );
        }
    }

    private static bool IsOutage(Exception fault) =>
        fault switch
        {
            PostgresException { SqlState: PostgresErrorCodes.ProtocolViolation } => !RefusalsOfPooler.Any(words =>
                fault.Message.Contains(words, StringComparison.OrdinalIgnoreCase)
            ),
            DbException { IsTransient: true } or SocketException or TimeoutException => true,
            // With several hosts, there is a fault for each. There is none at all while every host is a standby.
            NpgsqlException { InnerException: AggregateException each } => each.InnerExceptions.All(IsOutage),
            NpgsqlException when fault.Message.StartsWith("No suitable host", StringComparison.Ordinal) => true,
            _ => false,
        };

    /// <summary>Among several hosts, the answer of one that is up.</summary>
    private static Exception Refusal(Exception fault) =>
        (fault.InnerException as AggregateException)?.InnerExceptions.FirstOrDefault(each => !IsOutage(each)) ?? fault;

    private static string Quoted(string name) =>
        name.All(letter => char.IsAsciiLetterLower(letter) || letter == '_')
            ? name
            : $"\"{name.Replace("\"", "\"\"")}\"";

    private NpgsqlConnection Connect()
    {
        var database = new NpgsqlConnection(connection.ConnectionString);
        try
        {
            database.Open();
            return database;
        }
        catch (Exception fault)
        {
            database.Dispose();
            if (Refusal(fault) is not PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege })
                throw;
            throw Forbidden(
                "connect",
                $"GRANT CONNECT ON DATABASE {Quoted(connection.Database ?? User)} TO {Quoted(User)};"
            );
        }
    }

    private void CreateTables(NpgsqlConnection database)
    {
        // A schema that the user may not even look into is left out of the search path.
        var schema = Execute(database, "select current_schema()") as string;
        try
        {
            Execute(database, Schema);
        }
        catch (PostgresException fault)
            when (fault.SqlState is PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.InvalidSchemaName)
        {
            var privileges = schema is null ? "USAGE, CREATE" : "CREATE";
            throw Forbidden(
                "create its tables",
                $"GRANT {privileges} ON SCHEMA {Quoted(schema ?? "public")} TO {Quoted(User)};"
            );
        }
    }

    private RunFailedException Forbidden(string action, string grant) =>
        new(
            $"The journal {Name} gives {User} no permission to {action}. The database's owner can allow it with: "
                + $"{grant}"
        );
}
