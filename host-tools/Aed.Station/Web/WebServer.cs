using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.RateLimiting;
using Aed.Common;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Aed.Station.Web;

/// <summary>Serves the page and the routes.</summary>
internal sealed class WebServer(WebApplication application, Uri address) : IAsyncDisposable
{
    public const int BodyLimitBytes = 16 * 1024;
    private const int ConnectionLimit = 500;
    private const int BurstSeconds = 3;

    public static JsonSerializerOptions Json { get; } = ConfigureJson(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public Uri Address => address;

    public static async Task<WebServer> StartAsync(StationHost station, WebOptions options, CancellationToken cancellation)
    {
        options.Check();
        var guard = new AccessGuard(options.Token);
        var application = Build(options);

        // Another site's page shares the operator's address, and must not use up their requests.
        application.Use(guard.RefuseOtherSitesAsync);
        application.UseRateLimiter();
        application.Use(guard.RequireTokenAsync);
        application.Use((context, next) => Problems.TranslateAsync(context, next, station.Options.Warn));
        application.UseWebSockets();
        MapRoutes(application, station, options, guard);
        try
        {
            await application.StartAsync(cancellation);
        }
        catch (Exception problem) when (problem is IOException or SocketException)
        {
            await application.DisposeAsync();
            throw problem.InnerException is AddressInUseException
                ? new PortInUseException(options.Port, problem)
                : new UserException($"Cannot listen on {options.Address} port {options.Port}: {problem.Message}", problem);
        }

        return new WebServer(application, new Uri(application.Urls.Single()));
    }

    public async ValueTask DisposeAsync()
    {
        await application.StopAsync();
        await application.DisposeAsync();
    }

    // The empty builder reads no environment variables or settings files, which could otherwise add addresses.
    private static WebApplication Build(WebOptions options)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => ConfigureKestrel(kestrel, options));
        if (options.Certificate is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        builder.Services
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .AddRoutingCore()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => ConfigureJson(json.SerializerOptions))
            .AddRateLimiter(limiter => ConfigureRateLimit(limiter, options.RequestsPerSecond))
            .AddOpenApi(ApiDescription.Configure);
        return builder.Build();
    }

    private static void MapRoutes(WebApplication application, StationHost station, WebOptions options, AccessGuard guard)
    {
        var api = application.MapGroup("/api");
        var stopping = application.Lifetime.ApplicationStopping;
        guard.Map(api);
        StationRoutes.Map(api, station);
        WearerRoutes.Map(api, station);
        DispatchRoutes.Map(api, station);
        AlertRoutes.Map(api, station);
        LogRoutes.Map(api, station);
        new LiveFeed(station.Situation, stopping).Map(api);
        application.MapOpenApi("/openapi.json");
        PageFiles.Map(application);
        if (options.BrowserBluetooth is { } bluetooth)
        {
            BluetoothRoutes.Map(application, bluetooth, stopping);
        }
    }

    private static void ConfigureKestrel(KestrelServerOptions kestrel, WebOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = BodyLimitBytes;
        kestrel.Limits.MaxConcurrentConnections = ConnectionLimit;
        kestrel.Limits.MaxConcurrentUpgradedConnections = ConnectionLimit;
        kestrel.Listen(options.Address, options.Port, listener =>
        {
            if (options.Certificate is { } certificate)
            {
                listener.UseHttps(certificate);
            }
        });
    }

    private static void ConfigureRateLimit(RateLimiterOptions limiter, int requestsPerSecond)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = requestsPerSecond * BurstSeconds,
            TokensPerPeriod = requestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, IPAddress>(
            context =>
                RateLimitPartition.GetTokenBucketLimiter(context.Connection.RemoteIpAddress ?? IPAddress.None, _ => bucket));
        limiter.OnRejected = async (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "1";
            await Problems.WriteAsync(
                rejected.HttpContext, StatusCodes.Status429TooManyRequests, "Too many requests. Wait a second.");
        };
    }

    private static JsonSerializerOptions ConfigureJson(JsonSerializerOptions json)
    {
        json.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        json.NumberHandling = JsonNumberHandling.Strict;
        json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        json.RespectRequiredConstructorParameters = true;
        return json;
    }

    /// <summary>Leaves Ctrl+C to whoever started the station.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}

internal sealed class PortInUseException(int port, Exception cause)
    : UserException($"Port {port} is in use. Choose another with --port.", cause);
