using System.Net;
using System.Security.Cryptography;
using System.Text;
using Aed.Dispatch.Formats;
using Aed.Gateway;

namespace Aed.Dispatch;

/// <summary>Posts each change in an alert, with retries. An alert's changes keep their order, and hold up no other's.</summary>
/// <param name="secret">Signs each body, where given.</param>
internal sealed class WebhookOutput(Uri address, string? secret, TimeProvider time, Action<string> report) : IOutput
{
    public const int MaxAttempts = 20;

    private const int Version = 1;
    private const int MaxUndelivered = 1000;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(3);

    // A redirect would send residents' whereabouts to an address that nobody configured.
    private readonly HttpClient _client = new(new SocketsHttpHandler { AllowAutoRedirect = false }) { Timeout = RequestTimeout };
    private readonly Lock _gate = new();
    private readonly List<Delivery> _undelivered = [];

    public static Uri ParseAddress(string text) => ServerAddress.Parse(text, "webhook", "https", "http");

    public void Publish(WearerReport report)
    {
        // Only alerts are posted.
    }

    public void Publish(AlertReport alert)
    {
        lock (_gate)
        {
            if (_undelivered.Count >= MaxUndelivered)
            {
                ReportFailure(alert, $"{MaxUndelivered} others are waiting");
                return;
            }

            var earlier = _undelivered.FindLast(other => other.Alert.AlertId == alert.AlertId)?.Done ?? Task.CompletedTask;
            var delivery = new Delivery(alert);
            _undelivered.Add(delivery);
            delivery.Done = Task.Run(() => DeliverAfterAsync(earlier, delivery));
        }
    }

    public void Forget(string wearerId) =>
        Undelivered().FindAll(delivery => delivery.Alert.Wearer.Reading.WearerId == wearerId).ForEach(Abandon);

    public async ValueTask DisposeAsync()
    {
        var all = Task.WhenAll(Undelivered().Select(delivery => delivery.Done));
        await all.WaitAsync(ShutdownGrace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var delivery in Undelivered())
        {
            ReportFailure(delivery.Alert, "the console is stopping");
            Abandon(delivery);
        }

        await all;
        _client.Dispose();
    }

    private static void Abandon(Delivery delivery) => delivery.Abandoned.Cancel();

    private static bool IsWorthRetrying(HttpStatusCode status) =>
        status is >= HttpStatusCode.InternalServerError or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests;

    private List<Delivery> Undelivered()
    {
        lock (_gate)
        {
            return [.. _undelivered];
        }
    }

    private async Task DeliverAfterAsync(Task earlier, Delivery delivery)
    {
        try
        {
            await earlier;
            await DeliverAsync(delivery.Alert, delivery.Abandoned.Token);
        }
        catch (OperationCanceledException) when (delivery.Abandoned.IsCancellationRequested)
        {
            // Whoever abandoned it has said so.
        }
        finally
        {
            lock (_gate)
            {
                _undelivered.Remove(delivery);
            }
        }
    }

    private async Task DeliverAsync(AlertReport alert, CancellationToken cancellation)
    {
        var id = Guid.NewGuid();
        byte[] body = Encode(id, alert);
        var wait = FirstRetry;
        for (int attempt = 1; await PostAsync(id, body, cancellation) is { } failure; attempt++)
        {
            if (!failure.MayPass || attempt == MaxAttempts)
            {
                ReportFailure(alert, failure.Cause);
                return;
            }

            if (attempt == 1)
            {
                report($"The webhook at {address.Authority} will be tried again: {failure.Cause}.");
            }

            var asked = failure.RetryAfter > wait ? failure.RetryAfter.Value : wait;
            await Task.Delay(asked < LongestRetry ? asked : LongestRetry, time, cancellation);
            wait *= 2;
        }
    }

    private static byte[] Encode(Guid id, AlertReport alert)
    {
        var location = new WearerLocation(alert.Wearer, alert.At);
        string warning = alert.Wearer.IsSimulated ? "SIMULATION. " : "";
        return WearerJson.Encode(new
        {
            Version,
            DeliveryId = id,
            Summary = $"{warning}{alert.Wearer.Name}: {alert.Kind} {alert.State}. {location.FloorInWords}.",
            Alert = new { Id = alert.AlertId, alert.Kind, alert.State, alert.At },
            Wearer = WearerJson.Describe(alert.Wearer, location),
        });
    }

    /// <returns>Null on success.</returns>
    private async Task<Failure?> PostAsync(Guid id, byte[] body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.Add("Idempotency-Key", $"{id}");
        if (secret is not null)
        {
            byte[] signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body);
            request.Headers.Add("X-Aed-Signature", $"sha256={Convert.ToHexStringLower(signature)}");
        }

        try
        {
            using var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
            var status = response.StatusCode;
            return response.IsSuccessStatusCode
                ? null
                : new Failure($"it answered {(int)status}", IsWorthRetrying(status), response.Headers.RetryAfter?.Delta);
        }
        catch (Exception problem) when (problem is HttpRequestException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            return new Failure(problem.Message.TrimEnd('.'), MayPass: true);
        }
    }

    // Only the host is named, because the path of a webhook is often its secret.
    private void ReportFailure(AlertReport alert, string cause) => report(
        $"The webhook at {address.Authority} was not told that {alert.Kind} was {alert.State} for {alert.Wearer.Name}: {cause}.");

    private sealed record Failure(string Cause, bool MayPass, TimeSpan? RetryAfter = null);

    private sealed record Delivery(AlertReport Alert)
    {
        public CancellationTokenSource Abandoned { get; } = new();

        public Task Done { get; set; } = Task.CompletedTask;
    }
}
