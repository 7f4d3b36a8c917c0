using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Aed.Common;
using Aed.Station.Web;

namespace Aed.Cli.Commands.Station;

/// <summary>Who may reach the console, and whether over TLS.</summary>
internal sealed class AccessOptions
{
    private const int TokenDigits = 32;
    private const int LongestTokenFile = 1024;

    private readonly Option<string> _listen = new("--listen")
    {
        Description = "The IP address to serve on. Any but loopback needs --token-file. Default: 127.0.0.1.",
        HelpName = "ADDRESS",
    };

    private readonly Option<string> _tokenFile = new("--token-file")
    {
        Description = "Require the token in this file. If there is no such file, it is made with a random token.",
        HelpName = "FILE",
    };

    private readonly Option<string> _certificate = new("--tls-cert")
    {
        Description = "Serve HTTPS with this PEM certificate.",
        HelpName = "FILE",
    };

    private readonly Option<string> _key = new("--tls-key")
    {
        Description = "The certificate's PEM private key, if it is not in the same file.",
        HelpName = "FILE",
    };

    public AccessOptions(Command command)
    {
        command.Add(_listen);
        command.Add(_tokenFile);
        command.Add(_certificate);
        command.Add(_key);
    }

    public WebOptions Read(ParseResult parsed, int port, Action<string> say)
    {
        string listen = parsed.GetValue(_listen) ?? "127.0.0.1";
        var options = new WebOptions
        {
            Address = IPAddress.TryParse(listen, out var address)
                ? address
                : throw new UserException($"--listen takes an IP address, not '{listen}'."),
            Port = port,
            Certificate = ReadCertificate(parsed.GetValue(_certificate), parsed.GetValue(_key)),
            Token = parsed.GetValue(_tokenFile) is { } path ? ReadToken(path, say) : null,
        };
        options.Check();
        if (!IPAddress.IsLoopback(address) && options.Certificate is null)
        {
            say("Without --tls-cert, the token and everyone's whereabouts cross the network unencrypted.");
        }

        return options;
    }

    private static string ReadToken(string path, Action<string> say)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new UserException("--token-file must name a file.");
        }

        if (!File.Exists(path))
        {
            using var file = new StreamWriter(OwnerOnly.CreateFile(path));
            file.WriteLine(RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true));
            say($"A new access token is in {path}. The page will ask for it.");
        }

        return new FileInfo(path).Length <= LongestTokenFile
            ? File.ReadAllText(path).Trim()
            : throw new UserException($"{path} is too large to be a token.");
    }

    private static X509Certificate2? ReadCertificate(string? certificatePath, string? keyPath)
    {
        if (certificatePath is null)
        {
            return keyPath is null ? null : throw new UserException("--tls-key needs --tls-cert.");
        }

        try
        {
            // By way of PKCS #12, because Windows will not serve TLS with a key that was read from PEM.
            using var pem = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new UserException(
                $"Cannot use {certificatePath} with the key in {keyPath ?? "the same file"}: {problem.Message}", problem);
        }
    }
}
