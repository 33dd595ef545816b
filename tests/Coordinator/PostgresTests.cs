using Chemotaxis.Coordinator;

namespace Chemotaxis.Tests;

[Collection(nameof(Processes))]
public class PostgresTests : Sandbox
{
    [Theory]
    [InlineData(
        "postgresql://a:p%40ss@h:6543/db?connect_timeout=2&application_name=x%20y",
        "Password=p@ss;Timeout=2;Application Name=\"x y\";Port=6543"
    )]
    [InlineData(
        "postgres:///db?host=/run/pg&sslmode=verify-full&keepalives=1",
        "Host=/run/pg;Database=db;SSL Mode=VerifyFull"
    )]
    [InlineData("postgresql://%2Frun%2Fpg/db", "Host=/run/pg;Port=5432")]
    [InlineData(
        "postgresql://h1:1,[::1]:2/db?target_session_attrs=any",
        "Host=h1:1,[::1]:2;Target Session Attributes=read-write"
    )]
    [InlineData("host=h dbname='my db' user=a port=7", "Host=h;Database=\"my db\";Username=a;Port=7")]
    [InlineData("postgresql://h?sslrootcert=system", "SSL Mode=VerifyFull")]
    [InlineData("Host=h;Database=db", "Host=h;Database=db;Timeout=5")]
    public void What_psql_accepts_is_accepted(string text, string expected) =>
        Assert.Empty(expected.Split(';').Except(PostgresAddress.Parse(text).ConnectionString.Split(';')));

    [Fact]
    public void An_unknown_parameter_is_named_and_the_password_is_not() =>
        Assert.Matches(
            "^(?!.*s3cr3t).*sslmood",
            Assert.Throws<BadInputException>(() => PostgresAddress.Parse("postgresql://a:s3cr3t@h?sslmood=x")).Message
        );

    [Fact, Slow]
    public void Each_missing_permission_is_reported_with_a_statement_that_mends_it()
    {
        using var server = new Postgres();
        server.Execute("create role \"Lab A\" login password 'x'; create role guest login password 'x'");
        server.Execute("revoke connect on database postgres from public");
        void RunAfterGrants(string url, string name, params string[] expected)
        {
            foreach (var grant in expected)
            {
                var said = Run(name, Make.Tiny, "--journal", url).Fails(1, grant).Error;
                Assert.DoesNotContain("Trying again", said);
                server.Execute(said[said.IndexOf("GRANT", StringComparison.Ordinal)..]);
            }
            Run(name, Make.Tiny, "--journal", url).Exits();
        }
        RunAfterGrants(
            $"postgresql://Lab%20A:x@/postgres?host={server.SocketFolder}&port={server.Port}",
            "a",
            "GRANT CONNECT",
            "GRANT CREATE"
        );
        RunAfterGrants(
            $"postgresql://guest:x@127.0.0.1:{FreePort()},127.0.0.1:{server.Port}/postgres",
            "b",
            "GRANT CONNECT",
            "GRANT SELECT"
        );
    }

    [Fact, Slow]
    public async Task A_pooler_without_its_server_is_an_outage_and_its_refusal_of_a_password_is_not()
    {
        var port = FreePort();
        File.WriteAllText(PathOf("users"), "\"sim\" \"right\"");
        File.WriteAllText(
            PathOf("pooler.ini"),
            $"""
            [databases]
            db = host=127.0.0.1 port={FreePort()}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = md5
            auth_file = users
            client_login_timeout = 1
            """
        );
        Start("chmod", ["a+rx", "."]).Exits();
        string[] asOther = Environment.IsPrivilegedProcess ? ["-u", "nobody"] : [];
        Start(Repository.Need("pgbouncer", "/usr/sbin"), [.. asOther, "pooler.ini"]).Says("process up");
        Task<string> Prepare(string password) =>
            new PostgresStore($"postgresql://sim:{password}@127.0.0.1:{port}/db").PrepareAsync(default);
        Assert.Contains("08P01", await Prepare("right"));
        await Assert.ThrowsAsync<RunFailedException>(() => Prepare("wrong"));
    }
}
