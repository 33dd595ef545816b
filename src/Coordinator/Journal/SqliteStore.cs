using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Chemotaxis.Coordinator;

/// <summary>A file with a rollback journal: WAL needs shared memory, which network file systems lack.</summary>
/// <param name="hasFileLocks">Without them, SQLite marks its turn with a folder beside the file.</param>
internal sealed class SqliteStore(string path, bool hasFileLocks = true) : JournalStore
{
    private const int Busy = 5,
        ReadOnly = 8,
        DiskError = 10,
        Full = 13,
        CannotOpen = 14,
        Constraint = 19;

    private const string Schema = """
        begin;
        create table if not exists journal (
            ordering integer not null primary key autoincrement, created integer not null, deleted bit not null,
            persistence_id nvarchar(255) not null, sequence_number integer not null, message varbinary not null,
            tags nvarchar(100), manifest nvarchar(500), identifier integer, writer_uuid nvarchar(128));
        create unique index if not exists journal_uq on journal (persistence_id, sequence_number);
        create table if not exists snapshot (
            persistence_id nvarchar(255) not null, sequence_number integer not null, created integer not null,
            snapshot varbinary, manifest nvarchar(500), serializer_id integer,
            primary key (persistence_id, sequence_number));
        commit;
        """;

    private readonly SqliteConnectionStringBuilder connection = new()
    {
        DataSource = Path.GetFullPath(path),
        Pooling = false,
        Vfs = hasFileLocks ? null : "unix-dotfile",
    };

    public override string Name => path;

    public string[] Files => [path + "-journal", path];

    protected override string Connection => Settings("SQLite.MS", connection);

    /// <summary>The folder's journal, cleared of what its last holder left in the way.</summary>
    public static SqliteStore In(FolderLease lease)
    {
        var store = new SqliteStore(lease.Folder.Journal, lease.HasFileLocks);
        var staleTurn = store.Name + ".lock";
        if (Directory.Exists(staleTurn))
            Directory.Delete(staleTurn);
        foreach (var file in store.Files.Where(Disk.Exists))
            if (lease.WasSeized || !IsWritable(file))
                lease.Detach(file);
        return store;
    }

    public SqliteConnection Connect()
    {
        var database = new SqliteConnection(connection.ConnectionString);
        database.Open();
        return database;
    }

    /// <summary>A copy in a scratch folder. Even to read a journal, SQLite may have to write to it.</summary>
    public SqliteStore CopyTo(string folder)
    {
        foreach (var file in Files.Where(Disk.Exists))
            File.WriteAllBytes(Path.Combine(folder, Path.GetFileName(file)), Disk.ReadAll(file));
        // The scratch folder may be on the same kind of disk.
        return new(Path.Combine(folder, Path.GetFileName(path)), hasFileLocks: OperatingSystem.IsWindows());
    }

    /// <summary>
    /// A constraint fails when another writer got in first. Reading the journal again shows who owns it.
    /// </summary>
    public override string Explain(DbException fault) =>
        (fault as SqliteException)?.SqliteErrorCode switch
        {
            Constraint => fault.Message,
            Full => throw new IOException($"No space left on device : '{path}'", Posix.NoSpace),
            Busy or ReadOnly or DiskError or CannotOpen => throw new IOException(
                $"{fault.Message.TrimEnd('.')} : '{path}'",
                fault
            ),
            _ => throw new InvalidDataException(fault.Message, fault),
        };

    protected override string? Prepare()
    {
        // SQLite would make the file with mode 644, whatever the umask allows.
        if (!Disk.Exists(path))
            File.WriteAllBytes(path, []);
        try
        {
            using var database = Connect();
            if (Execute(database, "pragma integrity_check(1)") is not "ok")
                throw new InvalidDataException("it fails SQLite's integrity check");
            using var create = new SqliteCommand(Schema, database);
            create.ExecuteNonQuery();
            return null;
        }
        catch (SqliteException fault)
        {
            return Explain(fault);
        }
    }

    /// <summary>A colleague cannot write to a journal that release 1.0 made, but can replace it with a copy.</summary>
    private static bool IsWritable(string file)
    {
        try
        {
            File.OpenHandle(file, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }
}
