using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Aed.Station.Web;

/// <summary>Serves the Page folder, which is embedded in this assembly.</summary>
internal static class PageFiles
{
    public const string ScriptType = "text/javascript; charset=utf-8";
    private const string Prefix = "Page/";

    private static readonly Dictionary<string, string> TypesByExtension = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = ScriptType,
        [".svg"] = "image/svg+xml",
    };

    public static void Map(IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageFiles).Assembly;
        foreach (string resource in assembly.GetManifestResourceNames())
        {
            string path = resource[Prefix.Length..].Replace('\\', '/');
            routes.MapGet(path == "index.html" ? "/" : path, ServeAsync).ExcludeFromDescription();

            Task ServeAsync(HttpContext context) => TypedResults
                .Stream(assembly.GetManifestResourceStream(resource)!, TypesByExtension[Path.GetExtension(path)])
                .ExecuteAsync(context);
        }
    }
}
