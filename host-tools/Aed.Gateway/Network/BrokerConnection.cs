using System.Buffers;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Threading.Channels;
using Aed.Common;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;

namespace Aed.Gateway;

/// <param name="IsConfirmed">Sent at QoS 1, so that a refusal or a dead connection comes to light.</param>
internal sealed record BrokerMessage(string Topic, byte[] Payload, bool IsRetained = false, bool IsConfirmed = false);

/// <summary>
/// Stays connected to a broker. Sessions are clean and nothing is queued while it is away,
/// so nothing stale is ever delivered: what must survive an outage is the caller's to resend.
/// </summary>
internal sealed class BrokerConnection(BrokerSettings broker, TimeProvider time, Action<string> report)
{
    private const int OutboxCapacity = 20_000;

    // The library's 8 KB is less than one loopback segment: once that fills, TCP crawls until the connection times out.
    private const int SocketBufferBytes = 1 << 20;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan NetworkTimeout = TimeSpan.FromSeconds(10);

    private volatile Channel<BrokerMessage>? _outbox;
    private string? _lastReport;

    public IReadOnlyList<string> Subscriptions { get; init; } = [];

    /// <summary>Published when the connection ends, whether or not this process can still speak.</summary>
    public BrokerMessage? LastWill { get; init; }

    /// <summary>Called for one message at a time.</summary>
    public Action<BrokerMessage>? OnMessage { get; init; }

    public Action? OnConnected { get; init; }

    public Action? OnDisconnected { get; init; }

    /// <summary>Whether a refused password or certificate at the first contact ends the run instead of being retried.</summary>
    public bool FailsOnFirstRefusal { get; init; }

    /// <returns>False while the broker is away.</returns>
    public bool TryPublish(BrokerMessage message) => _outbox?.Writer.TryWrite(message) ?? false;

    /// <summary>Returns once cancelled.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        bool hasConnected = false;
        var retry = FirstRetry;
        while (!cancellation.IsCancellationRequested)
        {
            using (var client = new MqttClientFactory().CreateMqttClient())
            {
                try
                {
                    var messages = await ConnectAsync(client, cancellation);
                    (hasConnected, retry) = (true, FirstRetry);
                    await ServeAsync(client, messages, cancellation);
                }
                catch (UserException refusal) when (hasConnected || !FailsOnFirstRefusal)
                {
                    ReportOnce(refusal.Message);
                }
                catch (Exception problem) when (problem is not UserException && !cancellation.IsCancellationRequested)
                {
                    ReportOnce($"The broker at {broker} is away, and will be tried again: {problem.GetBaseException().Message}");
                }
                catch (Exception) when (cancellation.IsCancellationRequested)
                {
                    return;
                }
            }

            await Task.Delay(retry, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            retry = retry < LongestRetry ? retry * 2 : LongestRetry;
        }
    }

    private async Task<Channel<BrokerMessage>> ConnectAsync(IMqttClient client, CancellationToken cancellation)
    {
        var messages = Channel.CreateBounded<BrokerMessage>(
            new BoundedChannelOptions(OutboxCapacity) { FullMode = BoundedChannelFullMode.DropOldest });
        client.DisconnectedAsync += _ =>
        {
            messages.Writer.TryComplete();
            return Task.CompletedTask;
        };
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            OnMessage?.Invoke(new BrokerMessage(message.Topic, message.Payload.ToArray(), message.Retain));
            return Task.CompletedTask;
        };

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(NetworkTimeout);
        await LogInAsync(client, deadline.Token);
        foreach (string topic in Subscriptions)
        {
            var granted = await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtMostOnce, deadline.Token);
            if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
            {
                throw new UserException($"The broker at {broker} refused a subscription to {topic}. Check its access list.");
            }
        }

        return messages;
    }

    private async Task LogInAsync(IMqttClient client, CancellationToken cancellation)
    {
        MqttClientConnectResultCode answer;
        try
        {
            answer = (await client.ConnectAsync(BuildOptions(), cancellation)).ResultCode;
        }
        catch (MqttCommunicationException problem) when (problem.GetBaseException() is AuthenticationException distrust)
        {
            throw new UserException(
                $"The certificate of the broker at {broker} is not trusted. It must name {broker.Host}, and come from an "
                + $"authority that is installed or given in a CA file. {distrust.Message}");
        }

        if (answer is MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword)
        {
            string cause = broker.Credentials is null ? "wants a user name and password" : "refused the user name or password";
            throw new UserException($"The broker at {broker} {cause}.");
        }

        if (answer != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"it answered {answer}.");
        }
    }

    private async Task ServeAsync(IMqttClient client, Channel<BrokerMessage> messages, CancellationToken cancellation)
    {
        try
        {
            _outbox = messages;
            ReportOnce($"Connected to the broker at {broker}.");
            OnConnected?.Invoke();
            await foreach (var message in messages.Reader.ReadAllAsync(cancellation))
            {
                await SendAsync(client, message, cancellation);
            }

            throw new IOException("the connection was lost.");
        }
        finally
        {
            _outbox = null;
            OnDisconnected?.Invoke();
        }
    }

    private async Task SendAsync(IMqttClient client, BrokerMessage message, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(NetworkTimeout);
        var quality = message.IsConfirmed ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce;
        var result = await client.PublishBinaryAsync(message.Topic, message.Payload, quality, message.IsRetained, deadline.Token);
        if (!result.IsSuccess)
        {
            ReportOnce(
                $"The broker at {broker} refused a message to {message.Topic} ({result.ReasonCode}). Check its access list.");
        }
    }

    private MqttClientOptions BuildOptions()
    {
        var builder = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.Port)
            .WithTcpServer(tcp => tcp.BufferSize = SocketBufferBytes)
            .WithClientId($"aed-{Guid.NewGuid():N}")
            .WithCleanStart()
            .WithKeepAlivePeriod(NetworkTimeout);
        if (broker.Credentials is { } credentials)
        {
            builder.WithCredentials(credentials.UserName, credentials.Password);
        }

        if (LastWill is { } will)
        {
            builder.WithWillTopic(will.Topic).WithWillPayload(will.Payload).WithWillRetain(will.IsRetained);
        }

        return broker.UsesTls ? builder.WithTlsOptions(ConfigureTls).Build() : builder.Build();
    }

    private void ConfigureTls(MqttClientTlsOptionsBuilder tls)
    {
        // A building's own authority publishes no revocation list, and the building may be offline.
        tls.UseTls().WithTargetHost(broker.Host).WithRevocationMode(X509RevocationMode.NoCheck);
        if (broker.Tls.Authorities is { } authorities)
        {
            tls.WithTrustChain(authorities);
        }

        if (broker.Tls.ClientCertificate is { } identity)
        {
            tls.WithClientCertificates([identity]);
        }
    }

    private void ReportOnce(string message)
    {
        if (message != _lastReport)
        {
            _lastReport = message;
            report(message);
        }
    }
}
