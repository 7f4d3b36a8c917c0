using System.CommandLine;
using Aed.Dispatch;
using Aed.Sites;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The options that switch outputs on. None has a default address.</summary>
internal sealed class OutputOptions
{
    private const string WebhookVariable = "AED_WEBHOOK_URL";
    private const string SecretVariable = "AED_WEBHOOK_SECRET";

    private readonly Option<string> _tak = new("--tak")
    {
        Description = "Send Cursor-on-Target to TAK at udp://, tcp:// or tls://HOST:PORT.",
        HelpName = "URL",
    };

    private readonly Option<string> _webhook = new("--webhook")
    {
        Description = $"Post alerts here, signed with {SecretVariable} if set. 'env' reads the URL from {WebhookVariable}.",
        HelpName = "URL",
    };

    private readonly TlsOptions _takTls;
    private readonly BrokerOptions _homeAssistant;

    public OutputOptions(Command command)
    {
        command.Add(_tak);
        _takTls = new TlsOptions(command, "tak");
        _homeAssistant = new BrokerOptions(command, "home-assistant", "Announce wearers on Home Assistant's MQTT broker");
        command.Add(_webhook);
    }

    /// <summary>Starts the outputs asked for, once all their options have proved sound. The caller disposes of them.</summary>
    public IReadOnlyList<IOutput> Open(ParseResult parsed, Site? site, TimeProvider time, Action<string> report)
    {
        var takAddress = parsed.GetValue(_tak) is { } text ? TakOutput.ParseAddress(text) : null;
        var takFiles = _takTls.Read(parsed, takAddress?.Scheme == "tls", "--tak tls://HOST:PORT");
        var broker = _homeAssistant.Read(parsed);
        var webhookAddress = ReadWebhook(parsed);
        string? secret = Environment.GetEnvironmentVariable(SecretVariable) is { Length: > 0 } given ? given : null;
        string consoleId = SiteId.From($"{Environment.MachineName} {site?.Id}");
        IOutput?[] outputs =
        [
            takAddress is null ? null : new TakOutput(takAddress, takFiles, time, report),
            broker is null ? null : new HomeAssistantOutput(broker, consoleId, time, report),
            webhookAddress is null ? null : new WebhookOutput(webhookAddress, secret, time, report),
        ];
        return [.. outputs.OfType<IOutput>()];
    }

    private Uri? ReadWebhook(ParseResult parsed) => parsed.GetValue(_webhook) switch
    {
        null => null,
        "env" => WebhookOutput.ParseAddress(Environment.GetEnvironmentVariable(WebhookVariable) ?? ""),
        var text => WebhookOutput.ParseAddress(text),
    };
}
