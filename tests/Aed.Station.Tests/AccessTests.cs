using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Aed.Common;
using Aed.Station.Web;

namespace Aed.Station.Tests;

/// <summary>Every request here goes to the test's own station on loopback; foreign names appear only in headers.</summary>
public sealed class AccessTests
{
    private const string Token = "0123456789abcdef0123";

    [Fact]
    public async Task Foreign_hosts_and_origins_and_oversized_bodies_are_refused_and_change_nothing()
    {
        await using var bench = await ServeAsync(new WebOptions());
        var address = bench.Station.Address;
        using var client = new HttpClient { BaseAddress = address };

        Assert.Equal("127.0.0.1", address.Host);
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Host", "other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Host", "localhost.other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Origin", "http://other.example"));
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Origin", "http://127.0.0.1:1"));
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Origin", "null"));
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Sec-Fetch-Site", "cross-site"));
        var oversized = await client.PutAsJsonAsync("/api/evacuation", new
        {
            is_ordered = true,
            by = new string(' ', WebServer.BodyLimitBytes),
        });
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, oversized.StatusCode);
        Assert.Null(bench.Station.Situation.TakeSnapshot().Board.EvacuationOrderedAt);

        Assert.Equal(HttpStatusCode.NoContent, await OrderAsync(client, "Origin", $"http://{address.Authority}"));
        Assert.Equal(HttpStatusCode.NoContent, await OrderAsync(client, "Host", $"localhost:{address.Port}"));
    }

    [Fact]
    public async Task Over_TLS_the_token_opens_the_routes_and_buys_a_secure_cookie()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var bench = await ServeAsync(new WebOptions { Token = Token, Certificate = certificate });
        using var handler = new HttpClientHandler
        {
            ServerCertificateCustomValidationCallback = (_, offered, _, _) => offered.Thumbprint == certificate.Thumbprint,
        };
        using var client = new HttpClient(handler) { BaseAddress = bench.Station.Address };

        Assert.Equal("https", bench.Station.Address.Scheme);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/")).StatusCode);
        foreach (string path in new[] { "/api/wearers", "/API/wearers", "/api/live", "/api/log/export/readings" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await client.GetAsync(path)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.Unauthorized, await OrderAsync(client, "Authorization", $"Bearer {Token[..^1]}"));
        Assert.Equal(HttpStatusCode.NoContent, await OrderAsync(client, "Authorization", $"Bearer {Token}"));

        using var signIn = new HttpRequestMessage(HttpMethod.Post, "/api/session")
        {
            Headers = { { "Authorization", $"Bearer {Token}" } },
        };
        string cookie = (await client.SendAsync(signIn)).Headers.GetValues("Set-Cookie").Single();
        Assert.EndsWith("secure; samesite=strict; httponly", cookie);
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/api/wearers")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, await OrderAsync(client, "Origin", "https://other.example"));
    }

    [Fact]
    public async Task A_flood_is_told_to_wait_but_another_sites_page_cannot_use_up_the_operators_requests()
    {
        await using var bench = await ServeAsync(new WebOptions { RequestsPerSecond = 1 });
        using var client = new HttpClient { BaseAddress = bench.Station.Address };

        await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => OrderAsync(client, "Origin", "http://other.example")));
        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync("/api/alerts")).StatusCode);

        var answers = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => client.GetAsync("/api/alerts")));
        Assert.Contains(
            answers, answer => answer is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null });

        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (!(await client.GetAsync("/api/alerts")).IsSuccessStatusCode)
        {
            await Task.Delay(200, patience.Token);
        }
    }

    [Theory]
    [InlineData("0.0.0.0", null, "needs a token")]
    [InlineData("::", null, "needs a token")]
    [InlineData("127.0.0.1", "short", "at least 16")]
    public void Unsafe_settings_are_refused_before_anything_listens(string address, string token, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<UserException>(new WebOptions { Address = IPAddress.Parse(address), Token = token }.Check).Message);

    private static Task<Bench> ServeAsync(WebOptions web) =>
        Bench.StartAsync(Profile.Fire, options => options with { Web = web });

    private static async Task<HttpStatusCode> OrderAsync(HttpClient client, string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Put, "/api/evacuation")
        {
            Content = JsonContent.Create(new { is_ordered = true }),
        };
        request.Headers.Add(header, value);
        return (await client.SendAsync(request)).StatusCode;
    }
}
