using System.Net.WebSockets;
using System.Text;
using Aed.Link.Tests.StandIn;

namespace Aed.Link.Tests;

public sealed class BrowserRadioTests : IDisposable
{
    private readonly LiveAir _live = new();
    private readonly SocketServer _server = new();

    public void Dispose()
    {
        _server.Dispose();
        _live.Dispose();
    }

    [Fact]
    public async Task A_wearable_picked_in_the_page_is_streamed_and_commanded_through_drops_of_either_link()
    {
        var wearable = _live.Add();
        await using var host = new Host(_server.Radio, TimeProvider.System);
        using (var browser = new FakeBrowser(_server.Url, "pick", _live.Air.RadioAt(default), wearable.Address))
        {
            Assert.Equal("AED-0001", await _live.Until(browser.Outcome));
            await CatchUpAsync(host, links: 1);
            Assert.Equal(CommandOutcome.Accepted, await host.SendAsync(wearable.Id, new AnchorCommand(Building.Site, 2)));

            wearable.DropLink();
            await CatchUpAsync(host, links: 2);
            _server.CutSockets();
            await CatchUpAsync(host, links: 3);
        }

        await _live.Until(() => !host.LinkChanges[^1]);
        Host.AssertUnbroken(host.Readings);
        Assert.Equal((wearable.Id, 2), (host.Latest.WearerId, host.Latest.Floor));
        Assert.Empty(host.Problems);
    }

    [Fact]
    public async Task Another_teams_wearable_is_named_as_such_though_browsers_hide_the_reason_for_a_refusal()
    {
        var wearable = _live.Add();
        await using (var owner = new Host(_live.Air.RadioAt(default), TimeProvider.System, new() { Key = Building.OtherKey }))
        {
            await _live.Until(() => owner.Readings.Count > 0);
            Assert.Equal(CommandOutcome.Accepted, await owner.SendAsync(wearable.Id, new ZeroCommand()));
        }

        await using var host = new Host(_server.Radio, TimeProvider.System);
        using var browser = new FakeBrowser(_server.Url, "pick", _live.Air.RadioAt(default), wearable.Address);
        await _live.Until(() => host.Readings.Count > 0);

        Assert.Equal(CommandOutcome.Refused, await host.SendAsync(wearable.Id, new EvacuateCommand(true)));
        Assert.Contains(host.Problems, problem => problem.Contains("refused a command: it is enrolled with another team key"));
    }

    [Theory]
    [InlineData("cancel", "cancelled")]
    [InlineData("blocked", "Allow it for this page")]
    [InlineData("no-adapter", "Switch Bluetooth on")]
    [InlineData("unsupported", "Use Chrome or Edge")]
    public async Task A_chooser_that_gives_nothing_says_what_to_do(string choice, string advice)
    {
        using var browser = new FakeBrowser(_server.Url, choice);

        Assert.Contains(advice, await _live.Until(browser.Outcome));
    }

    [Theory]
    [InlineData("not json", 1)]
    [InlineData("""{"kind":"notification","value":"%%%"}""", 1)]
    [InlineData(" ", 5000)]
    public async Task A_page_that_sends_nonsense_is_cut_off(string text, int repeats)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var page = new ClientWebSocket();
        page.Options.Proxy = null;
        await page.ConnectAsync(_server.Url, patience.Token);
        byte[] hello = new byte[1000];
        await page.ReceiveAsync(hello, patience.Token);

        byte[] nonsense = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(text, repeats)));
        await page.SendAsync(nonsense, WebSocketMessageType.Text, true, patience.Token);

        await Assert.ThrowsAsync<WebSocketException>(() => page.ReceiveAsync(hello, patience.Token));
    }

    private async Task CatchUpAsync(Host host, int links)
    {
        await _live.Until(() => host.LinkChanges.Count(isConnected => isConnected) >= links);
        long before = host.Latest?.Sequence ?? -1;
        await _live.Until(
            () => host.Latest is { } latest && latest.Sequence > before && latest.CompleteThrough == latest.Sequence);
    }
}
