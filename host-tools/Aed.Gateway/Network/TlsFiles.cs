using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Aed.Common;

namespace Aed.Gateway;

/// <summary>Whom to trust and who we are, over TLS. The server's certificate and name are always checked.</summary>
/// <param name="Authorities">Null trusts the system's.</param>
internal sealed record TlsFiles(X509Certificate2Collection? Authorities = null, X509Certificate2? ClientCertificate = null)
{
    public static TlsFiles None { get; } = new();

    /// <param name="clientCertificatePath">PEM that holds both the certificate and its key.</param>
    public static TlsFiles Load(string? authorityPath, string? clientCertificatePath) => new(
        authorityPath is null ? null : ReadPem(authorityPath, "a PEM certificate", ReadAuthorities),
        clientCertificatePath is null ? null : ReadPem(clientCertificatePath, "a PEM certificate with its key", ReadIdentity));

    public SslClientAuthenticationOptions ToStreamOptions(string host)
    {
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = host,
            ClientCertificates = ClientCertificate is null ? null : [ClientCertificate],
        };
        if (Authorities is not null)
        {
            options.CertificateChainPolicy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
            };
            options.CertificateChainPolicy.CustomTrustStore.AddRange(Authorities);
        }

        return options;
    }

    private static T ReadPem<T>(string path, string expected, Func<string, T> parse)
    {
        try
        {
            return File.Exists(path)
                ? parse(File.ReadAllText(path))
                : throw new UserException($"Cannot read {path}: there is no such file.");
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new UserException($"{path} is not {expected}.", problem);
        }
    }

    private static X509Certificate2Collection ReadAuthorities(string pem)
    {
        var authorities = new X509Certificate2Collection();
        authorities.ImportFromPem(pem);
        return authorities.Count > 0 ? authorities : throw new CryptographicException();
    }

    private static X509Certificate2 ReadIdentity(string pem)
    {
        // Windows will not use a key that exists only in memory, and PKCS #12 is the way round that.
        using var inMemory = X509Certificate2.CreateFromPem(pem, pem);
        return X509CertificateLoader.LoadPkcs12(inMemory.Export(X509ContentType.Pkcs12), password: null);
    }
}
