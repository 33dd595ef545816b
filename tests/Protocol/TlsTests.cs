using System.Net;
using System.Net.Sockets;
using Chemotaxis.Protocol;

namespace Chemotaxis.Tests;

public sealed class TlsTests : IDisposable
{
    private static readonly FolderKeys Keys = FolderKeys.Generate();
    private static readonly Identity Node = new(Keys.Authority, Keys.Node);

    private readonly TlsListener listener = new(new(IPAddress.Loopback, 0), new(Keys.Authority, Keys.Coordinator));

    public TlsTests() => _ = listener.AcceptAsync(_ => { });

    public void Dispose() => listener.Dispose();

    [Fact]
    public async Task Of_a_names_addresses_the_one_that_answers_is_used()
    {
        // One address refuses, and one accepts but never speaks.
        using var mute = new TcpListener(IPAddress.Parse("127.0.0.2"), listener.Port);
        mute.Start();
        IPAddress[] addresses = [IPAddress.Parse("127.0.0.2"), IPAddress.Loopback, IPAddress.Parse("127.0.0.3")];
        using var connection = await Tls.ConnectAsync(addresses, listener.Port, Node, default);
        Assert.Equal(IPAddress.Loopback, connection.Remote.Address);
    }

    [Fact]
    public async Task Connections_that_never_authenticate_are_capped_and_keep_no_node_out()
    {
        List<TcpClient> idle =
        [
            .. Enumerable
                .Range(0, TlsListener.MostUnauthenticated + 50)
                .Select(_ => new TcpClient("127.0.0.1", listener.Port)),
        ];
        using var connection = await Tls.ConnectAsync([IPAddress.Loopback], listener.Port, Node, default);
        Assert.All(idle.Take(50), client =>
            Assert.True(client.Client.Poll(TimeSpan.FromSeconds(1), SelectMode.SelectRead))
        );
        idle.ForEach(client => client.Dispose());
    }
}
