using System.Collections.Concurrent;
using Aed.Station.Web;
using Microsoft.Playwright;

namespace Aed.Station.Tests.Page;

/// <summary>A station in real time with its page open. Any script error, or request to another address, fails the test.</summary>
[Collection(nameof(BrowserFixture))]
public abstract class PageTest(BrowserFixture browser) : IAsyncLifetime
{
    private readonly ConcurrentQueue<string> _faults = new();
    private readonly ConcurrentDictionary<string, Func<Reading, Reading>> _wearers = new();
    private readonly SettableClock _clock = new(TimeProvider.System);
    private ITimer _readings;

    protected IPage Tab => browser.Tab;

    private protected Bench Bench { get; private set; }

    public Task InitializeAsync()
    {
        Tab.PageError += OnError;
        Tab.Console += OnMessage;
        Tab.Request += OnRequest;
        return Tab.SetViewportSizeAsync(1180, 820);
    }

    public async Task DisposeAsync()
    {
        await Tab.GotoAsync("about:blank");
        Tab.PageError -= OnError;
        Tab.Console -= OnMessage;
        Tab.Request -= OnRequest;
        await _readings.DisposeAsync();
        await Bench.DisposeAsync();
        Assert.Empty(_faults);
    }

    protected static ILocatorAssertions Expect(ILocator locator) => Assertions.Expect(locator);

    protected ILocator Button(string name) => Tab.GetByRole(AriaRole.Button, new() { Name = name });

    protected ILocator Row(string name) => Tab.Locator(".wearer", new() { HasText = name });

    protected void Skip(double seconds) => _clock.Move(seconds);

    protected void Silence(string id) => _wearers.TryRemove(id, out _);

    /// <summary>Has a wearer send this reading, now and twice a second from now on.</summary>
    private protected void Stream(string id, Func<Reading, Reading> shape = null)
    {
        _wearers[id] = shape ?? (reading => reading);
        SendReadings();
    }

    private protected async Task OpenAsync(Profile profile, Func<StationOptions, StationOptions> configure = null)
    {
        configure ??= options => options;
        Bench = await Bench.StartAsync(profile, options => configure(options with { Time = _clock, Web = new WebOptions() }));
        Bench.Options = Bench.Options with { Web = Bench.Options.Web with { Port = Bench.Station.Address.Port } };
        _readings = _clock.CreateTimer(_ => SendReadings(), null, TimeSpan.Zero, TimeSpan.FromSeconds(0.5));
        await Tab.GotoAsync(Bench.Station.Address.AbsoluteUri);
    }

    private void SendReadings()
    {
        lock (_wearers)
        {
            foreach (var (id, shape) in _wearers)
            {
                Bench.Hear(shape(Bench.Next(id)));
            }
        }
    }

    private void OnError(object sender, string error) => _faults.Enqueue(error);

    private void OnMessage(object sender, IConsoleMessage message)
    {
        // Some tests stop the station, or give a wrong token.
        if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
        {
            _faults.Enqueue(message.Text);
        }
    }

    private void OnRequest(object sender, IRequest request)
    {
        if (!request.Url.StartsWith(Bench.Station.Address.AbsoluteUri, StringComparison.Ordinal))
        {
            _faults.Enqueue($"The page asked for {request.Url}");
        }
    }
}
