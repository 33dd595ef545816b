using System.Net;
using System.Net.Sockets;

namespace Chemotaxis.Protocol;

/// <summary>
/// One TLS handshake outside Akka, which would only sit and wait: it tells a closed port from another campaign's.
/// </summary>
/// <param name="From">This machine's address on the way there, if the peer is ours.</param>
/// <param name="IsForeign">Whether the peer showed a certificate of another authority.</param>
internal sealed record Probe(IPAddress? From, bool IsForeign, string Fault)
{
    public static async Task<Probe> Of(Endpoint peer, Identity identity, CancellationToken cancel = default)
    {
        try
        {
            using var connection = await Tls.ConnectAsync(peer, identity, cancel);
            return new(connection.Local.Address, IsForeign: false, Fault: "");
        }
        catch (Exception fault) when (Tls.IsFailure(fault))
        {
            return new(
                From: null,
                IsForeign: fault is ForeignPeerException,
                fault switch
                {
                    SocketException => fault.Message,
                    OperationCanceledException => "no answer",
                    _ => "what answers there is not this campaign's",
                }
            );
        }
    }
}
