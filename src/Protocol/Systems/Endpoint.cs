using System.Net;
using System.Net.Sockets;

namespace Chemotaxis.Protocol;

/// <summary>A host name or address, and a port.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    public bool IsEveryInterface => Host is "0.0.0.0" or "::";

    /// <summary>An IPv6 address takes brackets before a port.</summary>
    public string BracketedHost => Host.Contains(':') ? $"[{Host}]" : Host;

    /// <summary>Reads HOST:PORT; null if it is not that.</summary>
    public static Endpoint? Parse(string text)
    {
        var colon = text.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(text.AsSpan(colon + 1), out var port))
            return null;
        var host = text[..colon].Trim('[', ']');
        return IsHost(host) ? new(host, port) : null;
    }

    public static bool IsHost(string host) => Uri.CheckHostName(host) != UriHostNameType.Unknown;

    /// <summary>The address to bind, found by trying it. Akka would bury the cause of a failure.</summary>
    /// <exception cref="SocketException">It is not an address of this machine, or the port is taken.</exception>
    public Endpoint Bindable()
    {
        var addresses = IPAddress.TryParse(Host, out var literal) ? [literal] : Dns.GetHostAddresses(Host);
        var failure = new SocketException((int)SocketError.HostNotFound);
        // A name may also stand for addresses of other machines.
        foreach (var address in addresses.OrderBy(each => each.AddressFamily))
        {
            try
            {
                using var trial = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
                trial.Bind(new IPEndPoint(address, Port));
                return this with { Host = address.ToString() };
            }
            catch (SocketException fault) when (fault.SocketErrorCode != SocketError.AddressAlreadyInUse)
            {
                failure = fault;
            }
        }
        throw failure;
    }

    public override string ToString() => $"{BracketedHost}:{Port}";
}
