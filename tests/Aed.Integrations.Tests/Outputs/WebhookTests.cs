using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Aed.Benchmarks.Soak;
using Aed.Dispatch;

namespace Aed.Integrations.Tests.Outputs;

public sealed class WebhookTests : IAsyncLifetime, IDisposable
{
    private readonly HttpListener _server = new();
    private readonly SimulatedClock _time = new(Examples.Now);
    private readonly ConcurrentQueue<Post> _posts = new();
    private readonly ConcurrentQueue<string> _reports = new();
    private readonly MemoryOutbox _outbox = new();
    private readonly Uri _address;
    private WebhookOutput _output;
    private Func<Post, int> _answer = _ => 200;

    public WebhookTests()
    {
        string root = $"http://127.0.0.1:{Mosquitto.FreePort()}/";
        _server.Prefixes.Add(root);
        _address = WebhookOutput.ParseAddress($"{root}secret-path");
        _output = Open();
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await _output.DisposeAsync();

    public void Dispose() => _server.Close();

    [Fact]
    public async Task An_alert_is_posted_signed_once_the_server_is_up()
    {
        _output.Publish(Examples.Report());
        _output.Publish(Examples.Alert());
        await Running.Until(() => !_reports.IsEmpty);
        Serve();
        await PassTimeUntil(() => !_posts.IsEmpty);

        var post = Assert.Single(_posts);
        var documented = JsonNode.Parse(Examples.FromManual("dispatch.md", "json"))!;
        documented["delivery_id"] = post.Key;
        Assert.True(JsonNode.DeepEquals(documented, post.Json), post.Body);
        Assert.Equal(
            $"sha256={Convert.ToHexStringLower(HMACSHA256.HashData("key"u8, Encoding.UTF8.GetBytes(post.Body)))}",
            post.Signature);
        Assert.DoesNotContain("secret-path", string.Concat(_reports));
    }

    [Fact]
    public async Task Retries_keep_their_key_and_an_alerts_changes_keep_their_order()
    {
        _answer = _ => _posts.Count switch { 1 => 503, 2 => 429, _ => 204 };
        Serve();

        _output.Publish(Examples.Alert("raised"));
        _output.Publish(Examples.Alert("cleared"));
        await PassTimeUntil(() => _posts.Count == 4);

        Assert.Equal(["raised", "raised", "raised", "cleared"], _posts.Select(post => (string?)post.Json["alert"]!["state"]));
        Assert.Equal([3, 1], _posts.CountBy(post => post.Key).Select(key => key.Value));
    }

    [Fact]
    public async Task A_failing_alert_does_not_hold_up_another_and_is_given_up_aloud()
    {
        _answer = post => post.AlertId == "bad" ? 500 : 200;
        Serve();

        _output.Publish(Examples.Alert(id: "bad"));
        _output.Publish(Examples.Alert(id: "good"));
        await Running.Until(() => _posts.Any(post => post.AlertId == "good"));
        Assert.False(HasGivenUp());
        _time.Advance(WebhookOutput.GiveUpAfter);
        await PassTimeUntil(() => _outbox.ReadAll().Count == 0);

        Assert.EndsWith("fall was raised for Engine 1 nozzle: that is 12 hours ago.", _reports.Last());
    }

    [Theory]
    [InlineData(404)]
    [InlineData(307)]
    public async Task A_refusal_or_a_redirect_is_reported_and_not_followed_up(int status)
    {
        _answer = _ => status;
        Serve();

        _output.Publish(Examples.Alert());
        await PassTimeUntil(HasGivenUp);

        Assert.Single(_posts);
        Assert.EndsWith($"it answered {status}.", Assert.Single(_reports));
    }

    [Fact]
    public async Task What_is_undelivered_at_a_stop_is_posted_after_the_next_start_in_order_and_under_the_same_keys()
    {
        _output.Publish(Examples.Alert("raised"));
        _output.Publish(Examples.Alert("cleared"));
        await _output.DisposeAsync();
        Assert.Contains(_reports, report => report.EndsWith("next start: 2.", StringComparison.Ordinal));
        var waiting = _outbox.ReadAll();
        Serve();

        _output = Open();

        await Running.Until(() => _outbox.ReadAll().Count == 0);
        Assert.Equal(waiting.Select(letter => (letter.Id, letter.Body)), _posts.Select(post => (post.Key, post.Body)));
    }

    [Fact]
    public async Task A_forgotten_wearers_alerts_are_tried_no_more()
    {
        _output.Publish(Examples.Alert());
        _output.Forget(Examples.WearerId);

        await _output.DisposeAsync();

        Assert.DoesNotContain(_reports, report => report.Contains("next start"));
    }

    private WebhookOutput Open()
    {
        var output = new WebhookOutput(_address, "key", _time, _reports.Enqueue);
        output.Resume(_outbox);
        return output;
    }

    private bool HasGivenUp() => _reports.Any(report => report.Contains("was not told"));

    private Task PassTimeUntil(Func<bool> isSo) => Running.Until(() =>
    {
        _time.Advance(TimeSpan.FromSeconds(5));
        return isSo();
    });

    private void Serve()
    {
        _server.Start();
        _ = Task.Run(async () =>
        {
            while (_server.IsListening)
            {
                var context = await _server.GetContextAsync();
                using var reader = new StreamReader(context.Request.InputStream);
                var headers = context.Request.Headers;
                var post = new Post(await reader.ReadToEndAsync(), headers["Idempotency-Key"]!, headers["X-Aed-Signature"]!);
                _posts.Enqueue(post);
                context.Response.RedirectLocation = "/elsewhere";
                context.Response.StatusCode = _answer(post);
                context.Response.Close();
            }
        });
    }

    private sealed class MemoryOutbox : IOutbox
    {
        private ImmutableList<Letter> _letters = [];

        public IReadOnlyList<Letter> ReadAll() => _letters;

        public void Add(Letter letter) => ImmutableInterlocked.Update(ref _letters, letters => letters.Add(letter));

        public void Remove(Letter letter) => ImmutableInterlocked.Update(ref _letters, letters => letters.Remove(letter));
    }

    private sealed record Post(string Body, string Key, string Signature)
    {
        public JsonNode Json => JsonNode.Parse(Body)!;

        public string? AlertId => (string?)Json["alert"]!["id"];
    }
}
