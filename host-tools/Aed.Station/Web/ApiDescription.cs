using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Aed.Station.Web;

/// <summary>The parts of /openapi.json that the routes' signatures do not give.</summary>
internal static class ApiDescription
{
    private const string TokenScheme = "token";

    public static string Version { get; } = typeof(ApiDescription).Assembly.GetName().Version!.ToString(3);

    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info = new OpenApiInfo
        {
            Title = "AED console",
            Version = Version,
            Description = "Where each wearer is, how sure that is and how old. Errors are RFC 9457 problem details.",
        };
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            [TokenScheme] = new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "Needed only where the console was started with --token-file.",
            },
        };
        document.Security =
            [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }, []];
        return Task.CompletedTask;
    });

    public static RouteHandlerBuilder Describe(
        this RouteHandlerBuilder route, string tag, string summary, params int[] problemStatuses)
    {
        foreach (int status in problemStatuses)
        {
            route.ProducesProblem(status);
        }

        return route.WithTags(tag).WithSummary(summary);
    }
}
