using System.Text.RegularExpressions;
using Npgsql;

namespace Chemotaxis.Coordinator;

/// <summary>
/// Reads <c>--journal</c> in any form that <c>psql</c> takes (a URL, or <c>host=… dbname=…</c>), or in Npgsql's own.
/// Npgsql knows no URLs, and has other names for libpq's parameters.
/// </summary>
internal static partial class PostgresAddress
{
    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["client_encoding"] = "Client Encoding",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <summary>
    /// These tune a connection that lasts, or repeat Npgsql's defaults. None makes a connection safer.
    /// </summary>
    private static readonly string[] WithoutEffect =
    [
        "keepalives",
        "keepalives_count",
        "tcp_user_timeout",
        "fallback_application_name",
        "sslcompression",
        "sslsni",
        "gsslib",
        "gssdelegation",
        "load_balance_hosts",
    ];

    private static readonly (string Key, string Variable)[] Variables =
    [
        ("host", "PGHOST"),
        ("port", "PGPORT"),
        ("dbname", "PGDATABASE"),
        ("sslmode", "PGSSLMODE"),
    ];

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        NpgsqlConnectionStringBuilder connection;
        try
        {
            connection = LibpqSettings(text.Trim()) is { } settings ? Translate(settings) : new(text);
            if (string.IsNullOrEmpty(connection.Host))
                throw new FormatException();
        }
        // The parser's message may quote the password.
        catch (Exception fault) when (IsMalformed(fault))
        {
            throw new BadInputException(
                "--journal is not a PostgreSQL connection string. "
                    + "Write postgresql://user:password@host/database, "
                    + "or \"Host=...;Database=...;Username=...;Password=...\"."
            );
        }
        // One write a minute gains nothing from a pool, and a pool's connections go stale in an outage.
        connection.Pooling = false;
        connection.CommandTimeout = 15;
        if (!connection.ShouldSerialize("Timeout"))
            connection.Timeout = 5;
        if (connection.GssEncryptionMode == GssEncryptionMode.Prefer)
            connection.GssEncryptionMode = GssEncryptionMode.Disable;
        // Among several hosts only the primary can take a journal. Npgsql refuses to choose among one.
        connection.TargetSessionAttributes = connection.Host.Contains(',') ? "read-write" : null;
        return connection;
    }

    private static bool IsMalformed(Exception fault) =>
        fault
            is ArgumentException
                or FormatException
                or KeyNotFoundException
                or OverflowException
                or NotSupportedException;

    /// <summary>Null for text in Npgsql's form.</summary>
    private static Dictionary<string, string>? LibpqSettings(string text)
    {
        if (Url().Match(text) is { Success: true } url)
            return FromUrl(url);
        if (Keywords().Match(text) is not { Success: true } pairs)
            return null;
        Dictionary<string, string> settings = [];
        foreach (var (key, value) in pairs.Groups["key"].Captures.Zip(pairs.Groups["value"].Captures))
            settings[key.Value] = Escape().Replace(value.Value, "$1");
        return settings;
    }

    private static Dictionary<string, string> FromUrl(Match url)
    {
        Dictionary<string, string> settings = [];
        void Set(string key, string escaped)
        {
            if (escaped.Trim(',') != "")
                settings[key] = Uri.UnescapeDataString(escaped);
        }

        foreach (var key in (string[])["user", "password", "dbname"])
            Set(key, url.Groups[key].Value);
        var hosts = Array.ConvertAll(url.Groups["hosts"].Value.Split(','), host => HostAndPort().Match(host));
        if (!hosts.All(host => host.Success))
            throw new FormatException();
        Set("host", string.Join(',', hosts.Select(host => host.Groups["host"].Value)));
        Set("port", string.Join(',', hosts.Select(host => host.Groups["port"].Value)));
        foreach (var parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (parameter.Split('=', 2) is not [var key, var value])
                throw new FormatException();
            // JDBC's spelling, which libpq takes too.
            if (parameter == "ssl=true")
                Set("sslmode", "require");
            else
                Set(Uri.UnescapeDataString(key), value);
        }
        return settings;
    }

    private static NpgsqlConnectionStringBuilder Translate(Dictionary<string, string> settings)
    {
        if (settings.Remove("service", out var service))
            foreach (var (key, value) in ServiceSettings(service))
                settings.TryAdd(key, value);
        // Anyone can get a certificate that the system trusts, so libpq then insists on checking the host's name.
        var trustsSystem = settings.GetValueOrDefault("sslrootcert") == "system";
        if (trustsSystem && !settings.TryAdd("sslmode", "verify-full") && settings["sslmode"] != "verify-full")
            throw new BadInputException(
                "--journal has sslrootcert=system, which is safe only with sslmode=verify-full."
            );
        foreach (var (key, variable) in Variables)
            if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value)
                settings.TryAdd(key, value);

        var connection = new NpgsqlConnectionStringBuilder();
        settings.Remove("host", out var names);
        settings.Remove("hostaddr", out var addresses);
        settings.Remove("port", out var ports);
        SetHosts(connection, (addresses ?? names ?? "").Split(','), (ports ?? "").Split(','));
        foreach (var (key, value) in settings.Where(setting => !WithoutEffect.Contains(setting.Key)))
            Set(connection, key, value);
        return connection;
    }

    private static void Set(NpgsqlConnectionStringBuilder connection, string key, string value)
    {
        // Npgsql does these by itself.
        if (
            (key, value)
            is
                ("sslrootcert", "system")
                or
                ("client_encoding", "auto")
                or
                ("ssl_min_protocol_version", "TLSv1.2")
        )
            return;
        try
        {
            connection[NpgsqlNames.GetValueOrDefault(key, key)] = key == "sslmode" ? value.Replace("-", "") : value;
        }
        catch (Exception fault)
            when (IsMalformed(fault) && key.All(letter => char.IsAsciiLetterLower(letter) || letter == '_'))
        {
            throw new BadInputException(
                $"--journal has a parameter {key} that is not supported here, or not with that value."
            );
        }
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder connection, string[] hosts, string[] ports)
    {
        if (ports.Length != 1 && ports.Length != hosts.Length)
            throw new FormatException();
        int PortOf(int index) =>
            ports[ports.Length == 1 ? 0 : index] is { Length: > 0 } port
                ? ushort.Parse(port)
                : NpgsqlConnection.DefaultPort;
        string HostOf(int index) => hosts[index] == "" ? DefaultHost(PortOf(index)) : hosts[index];
        string Both(int index) => $"{new Endpoint(HostOf(index), PortOf(index))}";

        connection.Host =
            hosts.Length == 1 ? HostOf(0) : string.Join(',', Enumerable.Range(0, hosts.Length).Select(Both));
        connection.Port = PortOf(0);
    }

    /// <summary>The folder of the local server's socket, which differs between systems.</summary>
    private static string DefaultHost(int port)
    {
        if (OperatingSystem.IsWindows())
            return "localhost";
        string[] folders = ["/var/run/postgresql", "/tmp"];
        return Array.Find(folders, folder => File.Exists($"{folder}/.s.PGSQL.{port}")) ?? folders[0];
    }

    /// <summary>The lines below <c>[name]</c> in the user's service file.</summary>
    private static List<(string Key, string Value)> ServiceSettings(string name)
    {
        var path = Environment.GetEnvironmentVariable("PGSERVICEFILE")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".pg_service.conf");
        List<string> lines = [.. (File.Exists(path) ? File.ReadLines(path) : []).Select(line => line.Trim())];
        if (!lines.Contains($"[{name}]"))
            throw new BadInputException($"--journal names a service that {path} does not have.");
        return
        [
            .. lines
                .Skip(lines.IndexOf($"[{name}]") + 1)
                .TakeWhile(line => !line.StartsWith('['))
                .Where(line => !line.StartsWith('#') && line.Contains('='))
                .Select(line => line.Split('=', 2))
                .Select(pair => (pair[0], pair[1])),
        ];
    }

    [GeneratedRegex(
        @"^(?i:postgres(ql)?)://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?(?<hosts>[^/?]*)(/(?<dbname>[^?]*))?(\?(?<query>.*))?$"
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]*)\]|(?<host>[^:\[]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex HostAndPort();

    [GeneratedRegex(@"^((?<key>[a-z_]+)\s*=\s*('(?<value>([^'\\]|\\.)*)'|(?<value>([^\s';\\]|\\.)+))(\s+|$))+$")]
    private static partial Regex Keywords();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
