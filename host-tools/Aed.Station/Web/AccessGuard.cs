using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Aed.Station.Web;

/// <summary>Keeps other sites' pages, and anyone without the token, away from the routes.</summary>
internal sealed class AccessGuard(string? token)
{
    private const string BearerPrefix = "Bearer ";

    private static readonly TimeSpan SessionSpan = TimeSpan.FromDays(30);

    public Task RefuseOtherSitesAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";

        // A foreign name that resolves to this computer is how another site's page would get in. It would not have the token.
        if (token is null && !IsLoopbackName(request.Host.Host))
        {
            return Problems.WriteAsync(context, StatusCodes.Status403Forbidden, "Open this console as localhost or 127.0.0.1.");
        }

        if (IsFromAnotherSite(request))
        {
            return Problems.WriteAsync(context, StatusCodes.Status403Forbidden, "Requests from other sites' pages are refused.");
        }

        return next(context);
    }

    public Task RequireTokenAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.StartsWithSegments("/api") && !HasToken(context.Request))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return Problems.WriteAsync(context, StatusCodes.Status401Unauthorized, "This console needs its access token.");
        }

        return next(context);
    }

    public void Map(IEndpointRouteBuilder api) => api
        .MapPost("/session", (HttpResponse response) =>
        {
            var request = response.HttpContext.Request;
            if (token is not null)
            {
                response.Cookies.Append(CookieName(request), token, new CookieOptions
                {
                    HttpOnly = true,
                    SameSite = SameSiteMode.Strict,
                    Secure = request.IsHttps,
                    MaxAge = SessionSpan,
                });
            }

            return TypedResults.NoContent();
        })
        .Describe("Station", "Trades the bearer token for a cookie, for browsers.");

    private static bool IsLoopbackName(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static bool IsFromAnotherSite(HttpRequest request)
    {
        string? origin = request.Headers.Origin;
        if (origin is not null)
        {
            return !origin.Equals($"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase);
        }

        // Browsers leave Origin out of simple requests. A link to the page itself is fine.
        return request.Path.StartsWithSegments("/api")
            && (string?)request.Headers["Sec-Fetch-Site"] is "cross-site" or "same-site";
    }

    // Cookies ignore ports, and one computer may run several consoles.
    private static string CookieName(HttpRequest request) => $"aed-{request.HttpContext.Connection.LocalPort}";

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool HasToken(HttpRequest request)
    {
        if (token is null)
        {
            return true;
        }

        string? authorization = request.Headers.Authorization;
        string? offered = authorization?.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase) == true
            ? authorization[BearerPrefix.Length..]
            : request.Cookies[CookieName(request)];
        return offered is not null && CryptographicOperations.FixedTimeEquals(Digest(offered), Digest(token));
    }
}
