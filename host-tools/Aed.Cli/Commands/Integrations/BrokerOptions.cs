using System.CommandLine;
using System.Net;
using Aed.Common;
using Aed.Gateway;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The options that say how to reach one MQTT broker. A password is never among them.</summary>
internal sealed class BrokerOptions
{
    private readonly string _variablePrefix;
    private readonly Option<string> _address;
    private readonly Option<string> _credentials;
    private readonly TlsOptions _tls;

    /// <param name="name">The stem of each option, such as "broker".</param>
    public BrokerOptions(Command command, string name, string purpose, bool isRequired = false)
    {
        _variablePrefix = $"AED_{name.ToUpperInvariant().Replace('-', '_')}";
        _address = new($"--{name}")
        {
            Description = $"{purpose}: mqtt://HOST[:PORT], or mqtts:// for TLS.",
            HelpName = "URL",
            Required = isRequired,
        };
        _credentials = new($"--{name}-credentials")
        {
            Description = $"Two lines: user name, password. Or set {_variablePrefix}_USERNAME and {_variablePrefix}_PASSWORD.",
            HelpName = "FILE",
        };
        command.Add(_address);
        command.Add(_credentials);
        _tls = new TlsOptions(command, name);
    }

    /// <returns>Null where no broker is named.</returns>
    public BrokerSettings? Read(ParseResult parsed)
    {
        var broker = parsed.GetValue(_address) is { } text ? BrokerSettings.Parse(text, _address.Name) : null;
        var files = _tls.Read(parsed, broker?.UsesTls ?? false, $"{_address.Name} mqtts://HOST");
        string? path = parsed.GetValue(_credentials);
        if (broker is null)
        {
            return path is null ? null : throw new UserException($"{_credentials.Name} needs {_address.Name}.");
        }

        broker = broker with
        {
            Tls = files,
            Credentials = path is null ? FromEnvironment() : BrokerSettings.ReadCredentials(path),
        };
        if (broker is { Credentials: not null, UsesTls: false } && !IsLoopback(broker.Host))
        {
            parsed.InvocationConfiguration.Error.WriteLine($"aed: the password for {broker} travels unencrypted. Use mqtts://.");
        }

        return broker;
    }

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    private NetworkCredential? FromEnvironment()
    {
        string? user = Environment.GetEnvironmentVariable($"{_variablePrefix}_USERNAME");
        string? password = Environment.GetEnvironmentVariable($"{_variablePrefix}_PASSWORD");
        if (!string.IsNullOrEmpty(user))
        {
            return new NetworkCredential(user, password);
        }

        return string.IsNullOrEmpty(password) ? null : throw new UserException($"{_variablePrefix}_USERNAME is not set.");
    }
}
