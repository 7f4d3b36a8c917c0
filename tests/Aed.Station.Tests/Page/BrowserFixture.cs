using Microsoft.Playwright;

namespace Aed.Station.Tests.Page;

/// <summary>One Chromium and one tab for all the page's tests, because starting either costs seconds.</summary>
public sealed class BrowserFixture : IAsyncLifetime
{
    private const int PatienceMs = 60_000;

    private IPlaywright _playwright;
    private IBrowser _browser;

    public IPage Tab { get; private set; }

    public async Task InitializeAsync()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await Chromium.LaunchAsync(_playwright);
        Tab = await _browser.NewPageAsync();
        Tab.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
    }
}

[CollectionDefinition(nameof(BrowserFixture))]
public sealed class SharedBrowser : ICollectionFixture<BrowserFixture>;
