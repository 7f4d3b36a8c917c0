using System.CommandLine;
using Aed.Dispatch;
using Aed.Sites;

namespace Aed.Cli.Commands.Integrations;

/// <summary>The options that switch outputs on. None has a default address.</summary>
internal sealed class OutputOptions
{
    private const string WebhookVariable = "AED_WEBHOOK_URL";
    private const string SecretVariable = "AED_WEBHOOK_SECRET";

    private readonly Option<string> tak = new("--tak")
    {
        Description = "Send Cursor-on-Target to TAK at udp://, tcp:// or tls://HOST:PORT.",
        HelpName = "URL",
    };

    private readonly Option<string> webhook = new("--webhook")
    {
        Description = $"Post alerts here, signed with {SecretVariable} if that is set. 'env' reads the URL from {WebhookVariable}.",
        HelpName = "URL",
    };

    private readonly TlsOptions takTls;
    private readonly BrokerOptions homeAssistant;

    public OutputOptions(Command command)
    {
        command.Add(tak);
        takTls = new TlsOptions(command, "tak");
        homeAssistant = new BrokerOptions(command, "home-assistant", "Announce wearers on Home Assistant's MQTT broker");
        command.Add(webhook);
    }

    /// <summary>Starts the outputs that were asked for, once all their options have proved sound. The caller disposes of them.</summary>
    public IReadOnlyList<IOutput> Open(ParseResult parsed, Site? site, TimeProvider time, Action<string> report)
    {
        var takAddress = parsed.GetValue(tak) is { } text ? TakOutput.ParseAddress(text) : null;
        var takFiles = takTls.Read(parsed, takAddress?.Scheme == "tls", "--tak tls://HOST:PORT");
        var broker = homeAssistant.Read(parsed);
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

    private Uri? ReadWebhook(ParseResult parsed) => parsed.GetValue(webhook) switch
    {
        null => null,
        "env" => WebhookOutput.ParseAddress(Environment.GetEnvironmentVariable(WebhookVariable) ?? ""),
        var text => WebhookOutput.ParseAddress(text),
    };
}
