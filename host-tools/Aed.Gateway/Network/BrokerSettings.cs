using System.Net;
using Aed.Common;

namespace Aed.Gateway;

/// <summary>How to reach an MQTT broker.</summary>
internal sealed record BrokerSettings(string Host, int Port, bool UsesTls = false)
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;

    public NetworkCredential? Credentials { get; init; }

    public TlsFiles Tls { get; init; } = TlsFiles.None;

    public static BrokerSettings Parse(string text, string what = "broker")
    {
        var address = ServerAddress.Parse(text, what, "mqtt", "mqtts");
        bool usesTls = address.Scheme == "mqtts";
        int usualPort = usesTls ? TlsPort : PlainPort;
        return new BrokerSettings(address.IdnHost, address.Port > 0 ? address.Port : usualPort, usesTls);
    }

    /// <summary>The user name is the first line and the password the second.</summary>
    public static NetworkCredential ReadCredentials(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserException($"Cannot read {path}: there is no such file.");
        }

        return File.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line)).Take(3).ToArray() is [var user, var password]
            ? new NetworkCredential(user.Trim(), password)
            : throw new UserException($"{path} must hold two lines: the user name, then the password.");
    }

    public override string ToString() => $"{Host}:{Port}";
}
