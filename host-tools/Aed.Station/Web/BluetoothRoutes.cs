using Aed.Common;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Aed.Station.Web;

/// <summary>The script and the socket by which the page lends its browser's Bluetooth.</summary>
internal static class BluetoothRoutes
{
    public static void Map(IEndpointRouteBuilder routes, BrowserBluetooth bluetooth, CancellationToken stopping)
    {
        routes.MapGet("/web-bluetooth.js", () => TypedResults.Stream(bluetooth.OpenScript(), PageFiles.ScriptType))
            .ExcludeFromDescription();
        routes.Map("/api/bluetooth", async context =>
        {
            if (!context.WebSockets.IsWebSocketRequest)
            {
                throw new UserException("This route takes a WebSocket.");
            }

            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            using var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
            await bluetooth.ServeAsync(socket, ending.Token);
        }).ExcludeFromDescription();
    }
}
