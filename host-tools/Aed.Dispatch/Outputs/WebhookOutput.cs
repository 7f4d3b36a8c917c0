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
    /// <summary>A shift. What is older is history, and the log has it.</summary>
    public static readonly TimeSpan GiveUpAfter = TimeSpan.FromHours(12);

    private const int MaxUndelivered = 10_000;
    private const int MaxConnections = 8;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    // A redirect would send residents' whereabouts to an address that nobody configured.
    private readonly HttpClient _client =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, MaxConnectionsPerServer = MaxConnections })
        {
            Timeout = RequestTimeout,
        };

    private readonly Lock _gate = new();
    private readonly List<Delivery> _undelivered = [];
    private IOutbox? _outbox;
    private bool _isFailing;

    public static Uri ParseAddress(string text) => ServerAddress.Parse(text, "webhook", "https", "http");

    public void Resume(IOutbox outbox)
    {
        _outbox = outbox;
        foreach (var letter in outbox.ReadAll())
        {
            Send(letter);
        }
    }

    public void Publish(WearerReport report)
    {
        // Only alerts are posted.
    }

    public void Publish(AlertReport alert)
    {
        var letter = WebhookLetter.Write(alert);
        _outbox?.Add(letter);
        Send(letter);
    }

    public void Forget(string wearerId) =>
        Undelivered().FindAll(delivery => delivery.Letter.WearerId == wearerId).ForEach(Abandon);

    public async ValueTask DisposeAsync()
    {
        var waiting = Undelivered();
        if (waiting.Count(delivery => !delivery.Abandoned.IsCancellationRequested) is > 0 and var count)
        {
            report($"Messages for the webhook at {address.Authority} that wait in the log for the next start: {count}.");
        }

        waiting.ForEach(Abandon);
        await Task.WhenAll(waiting.Select(delivery => delivery.Done));
        _client.Dispose();
    }

    private static void Abandon(Delivery delivery) => delivery.Abandoned.Cancel();

    private static TimeSpan AtMostLongest(TimeSpan wait) => wait < LongestRetry ? wait : LongestRetry;

    private static bool IsWorthRetrying(HttpStatusCode status) =>
        status is >= HttpStatusCode.InternalServerError or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests;

    private List<Delivery> Undelivered()
    {
        lock (_gate)
        {
            return [.. _undelivered];
        }
    }

    private void Send(Letter letter)
    {
        lock (_gate)
        {
            if (_undelivered.Count >= MaxUndelivered)
            {
                ReportFailure(letter, $"{MaxUndelivered} others are waiting");
                _outbox?.Remove(letter);
                return;
            }

            var earlier = _undelivered.FindLast(other => other.Letter.AlertId == letter.AlertId)?.Done ?? Task.CompletedTask;
            var delivery = new Delivery(letter);
            _undelivered.Add(delivery);
            delivery.Done = Task.Run(() => DeliverAfterAsync(earlier, delivery));
        }
    }

    private async Task DeliverAfterAsync(Task earlier, Delivery delivery)
    {
        try
        {
            await earlier;
            await DeliverAsync(delivery.Letter, delivery.Abandoned.Token);
            _outbox?.Remove(delivery.Letter);
        }
        catch (OperationCanceledException) when (delivery.Abandoned.IsCancellationRequested)
        {
            // The console is stopping, or has erased the wearer and their letters.
        }
        finally
        {
            lock (_gate)
            {
                _undelivered.Remove(delivery);
            }
        }
    }

    private async Task DeliverAsync(Letter letter, CancellationToken cancellation)
    {
        for (var wait = FirstRetry; time.GetUtcNow() - letter.At < GiveUpAfter; wait = AtMostLongest(wait * 2))
        {
            if (await PostAsync(letter, cancellation) is not { } failure)
            {
                _isFailing = false;
                return;
            }

            if (!failure.MayPass)
            {
                ReportFailure(letter, failure.Cause);
                return;
            }

            if (!Interlocked.Exchange(ref _isFailing, true))
            {
                report($"The webhook at {address.Authority} will be tried again: {failure.Cause}.");
            }

            await Task.Delay(failure.RetryAfter > wait ? AtMostLongest(failure.RetryAfter.Value) : wait, time, cancellation);
        }

        ReportFailure(letter, $"that is {GiveUpAfter.TotalHours} hours ago");
    }

    /// <returns>Null on success.</returns>
    private async Task<Failure?> PostAsync(Letter letter, CancellationToken cancellation)
    {
        byte[] body = Encoding.UTF8.GetBytes(letter.Body);
        using var request = new HttpRequestMessage(HttpMethod.Post, address) { Content = new ByteArrayContent(body) };
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.Add("Idempotency-Key", letter.Id);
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
    private void ReportFailure(Letter letter, string cause) =>
        report($"The webhook at {address.Authority} was not told that {letter.Subject}: {cause}.");

    private sealed record Failure(string Cause, bool MayPass, TimeSpan? RetryAfter = null);

    private sealed record Delivery(Letter Letter)
    {
        public CancellationTokenSource Abandoned { get; } = new();

        public Task Done { get; set; } = Task.CompletedTask;
    }
}
