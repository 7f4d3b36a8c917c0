using System.Buffers;
using System.Diagnostics;
using System.Text.Json;
using Aed.Station.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Aed.Station.Web;

/// <summary>
/// Streams the situation as server-sent events. Each client is sent what changed since its own last message,
/// so a slow one skips ahead to the present and nothing queues up for it.
/// </summary>
internal sealed class LiveFeed(Situation situation, CancellationToken stopping)
{
    private const string EventStream = "text/event-stream";

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(15);

    /// <summary>The page takes a few missed heartbeats to mean that it has lost the server.</summary>
    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(1);

    public void Map(IEndpointRouteBuilder api) => api
        .MapGet("/live", (HttpResponse response) => StreamAsync(response))
        .Produces<Snapshot>(contentType: EventStream)
        .Describe("Station", "Server-sent events: a complete snapshot, then what changes, at least once a second.");

    private static void Write(IBufferWriter<byte> body, Snapshot snapshot)
    {
        body.Write("data: "u8);
        using (var json = new Utf8JsonWriter(body))
        {
            JsonSerializer.Serialize(json, snapshot, WebServer.Json);
        }

        body.Write("\n\n"u8);
    }

    private async Task StreamAsync(HttpResponse response)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(response.HttpContext.RequestAborted, stopping);
        using var poll = new PeriodicTimer(PollPeriod);
        response.ContentType = EventStream;
        var sinceSent = Stopwatch.StartNew();
        long revision = -1;
        try
        {
            await response.StartAsync(ending.Token);
            do
            {
                if (situation.Revision != revision || sinceSent.Elapsed >= HeartbeatPeriod)
                {
                    var snapshot = situation.TakeSnapshot(revision);
                    revision = snapshot.Revision;
                    Write(response.BodyWriter, snapshot);
                    await response.BodyWriter.FlushAsync(ending.Token);
                    sinceSent.Restart();
                }
            }
            while (await poll.WaitForNextTickAsync(ending.Token));
        }
        catch (OperationCanceledException)
        {
            // The page closed, or the console is stopping.
        }
    }
}
