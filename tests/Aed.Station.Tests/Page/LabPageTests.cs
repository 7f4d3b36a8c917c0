using System.Numerics;
using System.Text.RegularExpressions;
using Aed.Bluetooth;
using Aed.Station.Web;

namespace Aed.Station.Tests.Page;

public sealed class LabPageTests(BrowserFixture browser) : PageTest(browser)
{
    [Fact]
    public async Task A_technician_adds_a_wearable_records_a_walk_with_a_note_and_downloads_it()
    {
        const int Samples = 74;
        var radio = new BrowserRadio();
        await OpenAsync(Profile.Lab, options => options with
        {
            Web = options.Web with { BrowserBluetooth = new BrowserBluetooth(BrowserRadio.OpenScript, radio.ServeAsync) },
        });

        // The browser's chooser is the one part that is stood in for.
        await Tab.EvaluateAsync("""
            Object.defineProperty(navigator, 'bluetooth', {
              value: { getAvailability: async () => true, requestDevice: async () => ({ id: 'chosen', name: 'AED-00A1' }) },
            });
            """);
        await Button("Add wearable").ClickAsync();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        Assert.Equal("AED-00A1", (await radio.ScanAsync(patience.Token).FirstAsync()).Name);

        Stream(Bench.First);
        Bench.Hear(new DeviceStatus
        {
            WearerId = Bench.First,
            HeardAt = Bench.Now,
            BatteryPercent = 81,
            LoadPercent = 37,
            LostReadings = 4,
        });
        await Expect(Row(Bench.First)).ToContainTextAsync("+6.0 m ± 0.3 mBattery 81%");
        await Expect(Tab.Locator("#counters")).ToContainTextAsync("Processor load37%Lost readings4");
        await Expect(Tab.Locator("#chart .trace")).ToHaveAttributeAsync("d", new Regex("L"));

        await Button("Start recording").ClickAsync();
        await Bench.UntilAsync(() => Bench.Source.SentOf<RawStreamCommand>(Bench.First).Count > 0);
        for (int index = 0; index < Samples; index++)
        {
            Bench.Hear(new RawSample
            {
                WearerId = Bench.First,
                HeardAt = Bench.Now,
                Boot = 1,
                Index = index,
                UptimeS = index / 74.0,
                AccelerationMps2 = new Vector3(MathF.Sin(index), 0, 9.8f),
                PressurePa = 100_000,
                IsInStance = index < 40,
            });
        }

        await Expect(Tab.GetByLabel("Acceleration").Locator(".axis")).ToHaveCountAsync(3);
        await Expect(Tab.GetByLabel("Acceleration").Locator(".stance")).ToHaveAttributeAsync("d", new Regex("^M"));
        await Expect(Tab.GetByLabel("Magnetic field")).ToContainTextAsync("No readings");
        await Tab.GetByLabel("Note").FillAsync("East stairs");
        await Tab.Keyboard.PressAsync("Enter");
        await Expect(Tab.Locator("#journal")).ToContainTextAsync("East stairs");
        await Button("Stop recording").ClickAsync();

        var download = await Tab.RunAndWaitForDownloadAsync(() => Tab.GetByText(new Regex(@"\d s \(CSV\)")).ClickAsync());
        Assert.Equal(1 + Samples, File.ReadLines(await download.PathAsync()).Count());
    }
}
