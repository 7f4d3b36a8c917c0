using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Runtime.CompilerServices;
using Aed.Bluetooth.Browser;
using Aed.Link;

namespace Aed.Bluetooth;

/// <summary>The Bluetooth of whichever browsers have the console open, reached over WebSockets.</summary>
internal sealed class BrowserRadio : IRadio
{
    private static readonly TimeSpan SightingInterval = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<BrowserPage, bool> _pages = new();

    /// <summary>The ES module that a page imports to lend its Bluetooth.</summary>
    public static Stream OpenScript() => typeof(BrowserRadio).Assembly.GetManifestResourceStream("web-bluetooth.js")!;

    /// <summary>Serves one page until it closes. The caller has already checked who it is.</summary>
    public async Task ServeAsync(WebSocket socket, CancellationToken cancellation)
    {
        using var page = new BrowserPage(socket);
        _pages[page] = true;
        try
        {
            await page.RunAsync(cancellation);
        }
        finally
        {
            _pages.TryRemove(page, out _);
        }
    }

    /// <summary>Browsers cannot scan, so every wearable picked in a chooser counts as being in sight.</summary>
    public async IAsyncEnumerable<Sighting> ScanAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        while (true)
        {
            foreach (var sighting in _pages.Keys.SelectMany(page => page.Chosen))
            {
                yield return sighting;
            }

            await Task.Delay(SightingInterval, cancellation);
        }
    }

    public async Task<IGattConnection> ConnectAsync(string address, CancellationToken cancellation)
    {
        var page = _pages.Keys.FirstOrDefault(candidate => candidate.HasChosen(address))
            ?? throw new LinkLostException("No open page has chosen this wearable.");
        var connection = page.NewLink(address);
        try
        {
            await connection.ConnectAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    public Task<IAsyncDisposable> AdvertiseAsync(byte[] advertisingData, CancellationToken cancellation) =>
        Task.FromException<IAsyncDisposable>(
            new RadioUnavailableException("Browsers cannot advertise. Use Linux or Windows for a beacon."));

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
