using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Sites;
using Aed.Station;
using Aed.Station.Storage;
using Aed.Station.Tests.Support;
using Aed.Station.Web;
using Microsoft.Playwright;

namespace Aed.Benchmarks.Station;

/// <summary>
/// The real firmware on many simulated legs, through the host's decoder and the station to its page in Chromium.
/// Arguments: [WEARERS] [SECONDS]. The memory is this whole process's, so it includes the wearables.
/// </summary>
internal static class ConsoleBenchmark
{
    private const double StoreyM = 3;
    private const int Storeys = 3;
    private const int MemorySamples = 6;
    private const double WarmUpS = 30;

    /// <summary>Listens beside the page's own handler, on its thread, so time spent drawing counts as delay.</summary>
    private const string Probe = """
        window.delaysMs = [];
        window.EventSource = class extends EventSource {
          constructor(url) {
            super(url);
            const seen = new Map();
            this.addEventListener('message', (message) => {
              const snapshot = JSON.parse(message.data);
              const transitMs = Date.now() - Date.parse(snapshot.now);
              for (const wearer of snapshot.wearers.filter((wearer) => seen.get(wearer.id) !== wearer.measured_at)) {
                seen.set(wearer.id, wearer.measured_at);
                delaysMs.push(transitMs + 1000 * wearer.last_heard_s);
              }
            });
          }
        };
        """;

    public static async Task RunAsync(string[] arguments, TextWriter output)
    {
        int count = arguments is [var first, ..] ? int.Parse(first, CultureInfo.InvariantCulture) : 200;
        double seconds = arguments is [_, var second, ..] ? double.Parse(second, CultureInfo.InvariantCulture) : 180;
        var folder = Directory.CreateTempSubdirectory("aed-benchmark-");
        try
        {
            using var air = CreateCrowd(count);
            await MeasureAsync(air, folder.FullName, seconds, output);
            ReportLosses(new LogReader(folder.FullName), air, output);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static SimulatedAir CreateCrowd(int count)
    {
        var air = new SimulatedAir();
        for (int number = 1; number <= count; number++)
        {
            var route = new Route().Repeat(8 + (number % 10), lap => lap.Walk(4).Turn(180)).Forever(lap => lap
                .Repeat(Storeys, storey => storey.Storey(StoreyM))
                .Repeat(Storeys, storey => storey.Storey(-StoreyM)));
            air.Add(new VirtualWearable(number, new Simulator(route, new SimulationSettings(Seed: number))));

            // Real wearables are not switched on together.
            air.Advance(number % (count / 4 + 1) == 0 ? VirtualWearable.StepInterval : TimeSpan.Zero);
        }

        return air;
    }

    private static async Task MeasureAsync(SimulatedAir air, string folder, double seconds, TextWriter output)
    {
        var floors = Enumerable.Range(0, Storeys + 1).Select(level => new Floor { Level = level, HeightM = level * StoreyM });
        var site = new Site { Name = "Tower", Floors = [.. floors] };
        var options = new StationOptions
        {
            DataFolder = folder,
            Site = site,
            Profile = Profile.Fire,
            IsSimulated = true,
            Web = new WebOptions(),
            Warn = output.WriteLine,
        };
        var source = new RadioSource(air.RadioAt(Vector3.UnitY), options.Time, new RadioSourceOptions { Site = site });
        await using var station = await StationHost.StartAsync(source, options);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Chromium.LaunchAsync(playwright);
        var page = await browser.NewPageAsync();
        await page.AddInitScriptAsync(Probe);
        await page.GotoAsync(station.Address!.AbsoluteUri);

        using var following = air.Follow(options.Time);
        await page.Locator(".wearer").Nth(air.Wearables.Count - 1).WaitForAsync(new()
        {
            State = WaitForSelectorState.Attached,
            Timeout = 120_000,
        });
        await Task.WhenAll(air.Wearables.Select(wearable => station.Actions.SetFloorAsync(wearable.Id, level: 0, by: null)));
        await Task.Delay(TimeSpan.FromSeconds(WarmUpS));
        await page.EvaluateAsync("delaysMs = []");

        var (startCpu, memoryMb) = (Environment.CpuUsage.TotalTime, new List<long>());
        var elapsed = Stopwatch.StartNew();
        for (int sample = 0; sample < MemorySamples; sample++)
        {
            await Task.Delay(TimeSpan.FromSeconds(seconds / MemorySamples));
            memoryMb.Add(Environment.WorkingSet / 1_000_000);
        }

        double cores = (Environment.CpuUsage.TotalTime - startCpu) / elapsed.Elapsed;
        double[] delaysMs =
            [.. JsonSerializer.Deserialize<double[]>(await page.EvaluateAsync<string>("JSON.stringify(delaysMs)"))!.Order()];
        output.WriteLine($"{air.Wearables.Count} simulated wearers at 5 Hz for {seconds} s, after {WarmUpS} s of warming up");
        output.WriteLine($"Readings that reached the page: {delaysMs.Length}");
        output.WriteLine(
            $"Notification to page: median {delaysMs[delaysMs.Length / 2]:0} ms, "
            + $"99th percentile {delaysMs[(int)(0.99 * delaysMs.Length)]:0} ms, worst {delaysMs[^1]:0} ms");
        output.WriteLine($"Memory: {string.Join(", ", memoryMb)} MB. Processor: {cores:0.00} cores, the simulation included");
    }

    private static void ReportLosses(LogReader log, SimulatedAir air, TextWriter output)
    {
        (long logged, long missing, long doubled) = (0, 0, 0);
        foreach (var wearable in air.Wearables)
        {
            long[] sequences = [.. log.ReadReadings(new LogFilter(wearable.Id)).Select(entry => entry.Reading.Sequence)];
            int distinct = sequences.Distinct().Count();
            logged += sequences.Length;
            missing += sequences.Max() + 1 - distinct;
            doubled += sequences.Length - distinct;
        }

        long bytes = log.Read(database => database.Count("PRAGMA page_count") * database.Count("PRAGMA page_size"));
        output.WriteLine($"Log: {logged} readings, {missing} missing since boot, {doubled} doubled, {bytes / logged} bytes each");
    }
}
