using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Chemotaxis.Protocol;

/// <summary>A certificate with its key, and the one authority whose certificates it trusts.</summary>
internal sealed class Identity(byte[] authority, byte[] pkcs12)
{
    private readonly X509Certificate2 root = X509CertificateLoader.LoadCertificate(authority);

    public X509Certificate2 Certificate { get; } = X509CertificateLoader.LoadPkcs12(pkcs12, password: null);

    public SslStreamCertificateContext Context =>
        field ??= SslStreamCertificateContext.Create(Certificate, null, offline: true);

    /// <summary>Host names play no part: whoever holds a key of this folder belongs to it, wherever it runs.</summary>
    public bool Trusts(X509Certificate2? peer)
    {
        if (peer is null)
            return false;
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(root);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        // A outsider's certificate must not make us fetch anything.
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(peer);
    }
}

/// <summary>
/// The certificates of one folder. The authority's own key is thrown away once it has signed the two.
/// </summary>
internal sealed record FolderKeys(byte[] Authority, byte[] Coordinator, byte[] Node)
{
    public static FolderKeys Generate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=chemotaxis {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        // Backdated, for nodes whose clocks are behind.
        var from = DateTimeOffset.UtcNow.AddYears(-1);
        var until = DateTimeOffset.UtcNow.AddYears(20);
        using var authority = request.CreateSelfSigned(from, until);

        byte[] Issue(string name)
        {
            using var own = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var leaf = new CertificateRequest($"CN={name}", own, HashAlgorithmName.SHA256);
            leaf.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
            using var signed = leaf.Create(authority, from, until.AddDays(-1), RandomNumberGenerator.GetBytes(16));
            using var withKey = signed.CopyWithPrivateKey(own);
            return withKey.Export(X509ContentType.Pkcs12);
        }
        return new(authority.RawData, Issue("coordinator"), Issue("node"));
    }
}
