using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Chemotaxis.Protocol;

/// <summary>The peer showed a certificate that another folder's authority signed.</summary>
internal sealed class ForeignPeerException() : AuthenticationException("The peer belongs to another campaign.");

/// <summary>A connection on which both sides have shown a key of the same folder.</summary>
internal sealed record TlsConnection(SslStream Stream, IPEndPoint Local, IPEndPoint Remote) : IDisposable
{
    public void Dispose() => Stream.Dispose();
}

/// <summary>Mutual TLS, from either side.</summary>
internal static class Tls
{
    public static readonly TimeSpan HandshakeTime = TimeSpan.FromSeconds(8);

    public static bool IsFailure(Exception fault) =>
        fault
            is SocketException
                or IOException
                or AuthenticationException
                or OperationCanceledException
                or ObjectDisposedException;

    public static async Task<TlsConnection> ConnectAsync(Endpoint peer, Identity identity, CancellationToken cancel) =>
        await ConnectAsync(await Dns.GetHostAddressesAsync(peer.Host, cancel), peer.Port, identity, cancel);

    /// <summary>
    /// Dials all of a host's addresses at once, and keeps the first that answers with our keys. A login node often has
    /// one on each of its networks, and those that cannot be reached from here may never say so.
    /// </summary>
    public static async Task<TlsConnection> ConnectAsync(
        IPAddress[] addresses,
        int port,
        Identity identity,
        CancellationToken cancel
    )
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(HandshakeTime);
        var attempts = Array.ConvertAll(addresses, address => DialAsync(new(address, port), identity, patience.Token));
        TlsConnection? first = null;
        Exception? failure = null;
        await foreach (var attempt in Task.WhenEach(attempts))
        {
            try
            {
                var connection = await attempt;
                if (first is not null)
                    connection.Dispose();
                first ??= connection;
                await patience.CancelAsync();
            }
            catch (Exception fault) when (IsFailure(fault))
            {
                if (failure is null || fault is ForeignPeerException)
                    failure = fault;
            }
        }
        return first ?? throw failure ?? new SocketException((int)SocketError.HostNotFound);
    }

    public static Task<TlsConnection> AcceptAsync(Socket socket, Identity identity, CancellationToken cancel) =>
        ShakeHandsAsync(socket, identity, stream => stream.AuthenticateAsServerAsync(
                new SslServerAuthenticationOptions
                {
                    ServerCertificateContext = identity.Context,
                    ClientCertificateRequired = true,
                    CertificateChainPolicy = Offline(),
                },
                cancel
            ));

    private static async Task<TlsConnection> DialAsync(IPEndPoint peer, Identity identity, CancellationToken cancel)
    {
        var socket = new Socket(peer.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        return await ShakeHandsAsync(
            socket,
            identity,
            connect: async () => await socket.ConnectAsync(peer, cancel),
            authenticate: stream =>
                stream.AuthenticateAsClientAsync(
                    new SslClientAuthenticationOptions
                    {
                        TargetHost = "chemotaxis",
                        ClientCertificateContext = identity.Context,
                        CertificateChainPolicy = Offline(),
                    },
                    cancel
                )
        );
    }

    /// <summary>The socket is closed if this fails.</summary>
    private static async Task<TlsConnection> ShakeHandsAsync(
        Socket socket,
        Identity identity,
        Func<SslStream, Task> authenticate,
        Func<Task>? connect = null
    )
    {
        var isForeign = false;
        bool Trusts(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
        {
            isForeign = !identity.Trusts(certificate as X509Certificate2);
            return !isForeign;
        }

        SslStream? stream = null;
        try
        {
            if (connect is not null)
                await connect();
            socket.NoDelay = true;
            stream = new(new NetworkStream(socket, ownsSocket: true), leaveInnerStreamOpen: false, Trusts);
            await authenticate(stream);
            return new(stream, Plain(socket.LocalEndPoint), Plain(socket.RemoteEndPoint));
        }
        catch (Exception)
        {
            stream?.Dispose();
            socket.Dispose();
            if (isForeign)
                throw new ForeignPeerException();
            throw;
        }
    }

    /// <summary>A foreign certificate must not make us fetch anything.</summary>
    private static X509ChainPolicy Offline() =>
        new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };

    private static IPEndPoint Plain(EndPoint? endpoint)
    {
        var own = endpoint as IPEndPoint ?? throw new SocketException((int)SocketError.NotConnected);
        return own.Address.IsIPv4MappedToIPv6 ? new(own.Address.MapToIPv4(), own.Port) : own;
    }
}
