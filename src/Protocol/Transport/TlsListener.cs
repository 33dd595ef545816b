using System.Net;
using System.Net.Sockets;

namespace Chemotaxis.Protocol;

/// <summary>
/// Accepts connections, and passes on those that show our keys. The others can hold only so much, for so long.
/// </summary>
internal sealed class TlsListener : IDisposable
{
    /// <summary>Past this many, the oldest makes way. Idle connections then cannot keep a real node out.</summary>
    public const int MostUnauthenticated = 128;

    private readonly LinkedList<Socket> unauthenticated = [];
    private readonly Socket socket;
    private readonly Identity identity;
    private volatile bool isClosed;

    public TlsListener(IPEndPoint bind, Identity identity)
    {
        this.identity = identity;
        socket = new(bind.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        if (bind.Address.Equals(IPAddress.IPv6Any))
            socket.DualMode = true;
        socket.Bind(bind);
        socket.Listen();
    }

    public int Port => (socket.LocalEndPoint as IPEndPoint)?.Port ?? 0;

    /// <summary>Runs until the listener is disposed.</summary>
    public async Task AcceptAsync(Action<TlsConnection> admit)
    {
        while (!isClosed)
        {
            try
            {
                var waiting = Enrol(await socket.AcceptAsync());
                _ = Task.Run(() => AuthenticateAsync(waiting, admit));
            }
            catch (Exception fault) when (Tls.IsFailure(fault))
            {
                // The caller hung up, or this process is out of descriptors for the moment.
                await Task.Delay(50);
            }
        }
    }

    public void Dispose()
    {
        isClosed = true;
        socket.Dispose();
    }

    private LinkedListNode<Socket> Enrol(Socket caller)
    {
        lock (unauthenticated)
        {
            if (unauthenticated is { Count: >= MostUnauthenticated, First: { } oldest })
            {
                unauthenticated.Remove(oldest);
                oldest.Value.Dispose();
            }
            return unauthenticated.AddLast(caller);
        }
    }

    private async Task AuthenticateAsync(LinkedListNode<Socket> waiting, Action<TlsConnection> admit)
    {
        using var patience = new CancellationTokenSource(Tls.HandshakeTime);
        TlsConnection connection;
        try
        {
            connection = await Tls.AcceptAsync(waiting.Value, identity, patience.Token);
        }
        catch (Exception fault) when (Tls.IsFailure(fault))
        {
            return;
        }
        finally
        {
            lock (unauthenticated)
                waiting.List?.Remove(waiting);
        }
        admit(connection);
    }
}
