using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;
using Aed.Common;

namespace Aed.Station.Web;

internal sealed record WebOptions
{
    public const int DefaultPort = 7474;
    private const int ShortestToken = 16;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes any free port.</summary>
    public int Port { get; init; }

    /// <summary>Required on any address but loopback.</summary>
    public string? Token { get; init; }

    /// <summary>With its private key. Turns TLS on.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>For each client address. A burst may be three times as many.</summary>
    public int RequestsPerSecond { get; init; } = 100;

    /// <summary>Null where the station has a radio of its own.</summary>
    public BrowserBluetooth? BrowserBluetooth { get; init; }

    public void Check()
    {
        if (Token is null && !IPAddress.IsLoopback(Address))
        {
            throw new UserException($"Other computers can reach {Address}, so it needs a token. Add --token-file FILE.");
        }

        if (Token is not null && (Token.Length < ShortestToken || Token.Any(character => character is <= ' ' or > '~')))
        {
            throw new UserException($"The token must be at least {ShortestToken} ASCII characters, with no spaces.");
        }
    }
}

/// <summary>
/// Lets the page lend its browser's Bluetooth: the script that it runs, and the far end of that script's socket.
/// </summary>
internal sealed record BrowserBluetooth(Func<Stream> OpenScript, Func<WebSocket, CancellationToken, Task> ServeAsync);
