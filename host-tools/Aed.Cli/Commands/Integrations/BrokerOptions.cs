using System.CommandLine;
using System.Net;
using Aed.Common;
using Aed.Gateway;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The options that say how to reach one MQTT broker. A password is never among them.</summary>
internal sealed class BrokerOptions
{
    private readonly string variablePrefix;
    private readonly Option<string> address;
    private readonly Option<string> credentials;
    private readonly TlsOptions tls;

    /// <param name="name">The stem of each option, such as "broker".</param>
    public BrokerOptions(Command command, string name, string purpose, bool isRequired = false)
    {
        variablePrefix = $"AED_{name.ToUpperInvariant().Replace('-', '_')}";
        address = new($"--{name}")
        {
            Description = $"{purpose}: mqtt://HOST[:PORT], or mqtts:// for TLS.",
            HelpName = "URL",
            Required = isRequired,
        };
        credentials = new($"--{name}-credentials")
        {
            Description = $"Two lines: user name, password. Or set {variablePrefix}_USERNAME and {variablePrefix}_PASSWORD.",
            HelpName = "FILE",
        };
        command.Add(address);
        command.Add(credentials);
        tls = new TlsOptions(command, name);
    }

    /// <returns>Null where no broker is named.</returns>
    public BrokerSettings? Read(ParseResult parsed)
    {
        var broker = parsed.GetValue(address) is { } text ? BrokerSettings.Parse(text, address.Name) : null;
        var files = tls.Read(parsed, broker?.UsesTls ?? false, $"{address.Name} mqtts://HOST");
        string? path = parsed.GetValue(credentials);
        if (broker is null)
        {
            return path is null ? null : throw new UserException($"{credentials.Name} needs {address.Name}.");
        }

        broker = broker with { Tls = files, Credentials = path is null ? FromEnvironment() : BrokerSettings.ReadCredentials(path) };
        if (broker is { Credentials: not null, UsesTls: false } && !IsLoopback(broker.Host))
        {
            parsed.InvocationConfiguration.Error.WriteLine($"aed: the password for {broker} travels unencrypted. Use mqtts://.");
        }

        return broker;
    }

    private static bool IsLoopback(string host) => host == "localhost" || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    private NetworkCredential? FromEnvironment()
    {
        string? user = Environment.GetEnvironmentVariable($"{variablePrefix}_USERNAME");
        string? password = Environment.GetEnvironmentVariable($"{variablePrefix}_PASSWORD");
        if (!string.IsNullOrEmpty(user))
        {
            return new NetworkCredential(user, password);
        }

        return string.IsNullOrEmpty(password) ? null : throw new UserException($"{variablePrefix}_USERNAME is not set.");
    }
}
