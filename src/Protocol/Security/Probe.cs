using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Chemotaxis.Protocol;

/// <summary>One TLS handshake outside Akka, which would only sit and wait: it tells a closed port from a stranger.</summary>
/// <param name="From">This machine's address on the way there, if the peer is ours.</param>
/// <param name="IsStranger">Whether the peer showed a certificate of another authority.</param>
internal sealed record Probe(IPAddress? From, bool IsStranger, string Fault)
{
    public static async Task<Probe> Of(Endpoint peer, Identity identity, CancellationToken cancel = default)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(TimeSpan.FromSeconds(8));
        var isStranger = false;
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(peer.Host, peer.Port, patience.Token);
            await using var tls = new SslStream(client.GetStream(), false,
                (_, certificate, _, _) => !(isStranger = !identity.Trusts(certificate as X509Certificate2)));
            await tls.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "chemotaxis",
                ClientCertificates = [identity.Certificate],
                CertificateChainPolicy = new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck },
            }, patience.Token);
            var from = (client.Client.LocalEndPoint as IPEndPoint)?.Address;
            return new(from is { IsIPv4MappedToIPv6: true } ? from.MapToIPv4() : from, IsStranger: false, "");
        }
        catch (Exception fault) when (fault is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            return new(null, isStranger, fault switch
            {
                SocketException => fault.Message,
                OperationCanceledException => "no answer",
                _ => "what answers there is not this campaign's",
            });
        }
    }
}
