namespace Chemotaxis.Tests;

/// <summary>A PostgreSQL server of the test's own, on loopback.</summary>
internal sealed class Postgres : IDisposable
{
    public const string Password = "s3cr3t-\"pa$$\\word";

    private readonly string bin = Path.GetDirectoryName(
        Repository.Need(
            "pg_ctl",
            Directory.Exists("/usr/lib/postgresql")
                ? [.. Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin")]
                : []
        )
    );
    private readonly string folder = Directory.CreateTempSubdirectory("chemotaxis-pg").FullName;
    private readonly int port = Sandbox.FreePort();

    public Postgres()
    {
        File.WriteAllText($"{folder}/password", Password);
        if (Environment.IsPrivilegedProcess)
            Call("chown", "-R", "postgres", folder);
        AsOwner("initdb", "-D", "data", "-U", "sim", "--pwfile", "password", "-A", "scram-sha-256", "--no-sync");
        Start();
    }

    public string Connection => $"Host=127.0.0.1;Port={port};Database=postgres;Username=sim;Password='{Password}'";

    public string Url => $"postgresql://sim:{Uri.EscapeDataString(Password)}@127.0.0.1:{port}/postgres";

    public int Port => port;
    public string SocketFolder => folder;

    public void Start() =>
        AsOwner(
            "pg_ctl",
            "start",
            "-D",
            "data",
            "-l",
            "log",
            "-o",
            $"-p {port} -k {folder} -c listen_addresses=127.0.0.1"
        );

    public void Stop() => AsOwner("pg_ctl", "stop", "-D", "data", "-m", "immediate");

    public object Execute(string sql)
    {
        using var connection = new Npgsql.NpgsqlConnection(Connection + ";Pooling=false;GSS Encryption Mode=Disable");
        connection.Open();
        using var command = new Npgsql.NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public void Dispose()
    {
        if (File.Exists($"{folder}/data/postmaster.pid"))
            Stop();
        Directory.Delete(folder, recursive: true);
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void AsOwner(string program, params string[] arguments)
    {
        if (Environment.IsPrivilegedProcess)
            Call("runuser", ["-u", "postgres", "--", $"{bin}/{program}", .. arguments]);
        else
            Call($"{bin}/{program}", arguments);
    }

    private void Call(string program, params string[] arguments)
    {
        using var child = new Child(program, arguments, folder);
        child.Exits();
    }
}
