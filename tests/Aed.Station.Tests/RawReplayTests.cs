using System.Numerics;
using Aed.Benchmarks.Soak;
using Aed.Emulation;
using Aed.Recordings;
using Aed.Replay;
using Aed.Simulation;
using Aed.Simulation.Routes;
using Aed.Station.Export;
using Aed.Station.Storage;

namespace Aed.Station.Tests;

public sealed class RawReplayTests
{
    [Fact]
    public async Task A_raw_log_of_a_stair_walk_replays_to_the_heights_that_the_wearable_sent()
    {
        using var folder = new ScratchFolder();
        var clock = new SimulatedClock(DateTimeOffset.UtcNow);
        using var air = new SimulatedAir();
        var route = new Route().Stand(42).Walk(3).Storey(3.2).Stand(3);
        var wearable = air.Add(new VirtualWearable(1, new Simulator(route, new SimulationSettings(Seed: 4))));
        var options = new StationOptions { DataFolder = folder.Root, Time = clock, RecordsAllRaw = true };
        await using (var station = await StationHost.StartAsync(new RadioSource(air.RadioAt(Vector3.UnitY), clock), options))
        {
            bool IsStreaming() => station.Situation.Use((roster, _) => roster.Find(wearable.Id)?.RecentRaw.Any() == true);
            while (wearable.ElapsedS < 70)
            {
                air.Advance(VirtualWearable.StepInterval);
                clock.Advance(VirtualWearable.StepInterval);

                // The host connects on other threads, which need real time until the stream is running.
                await Task.Delay(IsStreaming() ? 0 : 20);
            }
        }

        var log = new LogReader(folder.Root);
        string path = folder.PathOf("walk.csv");
        await using (var file = File.Create(path))
        {
            new LogExport(log, "raw", new LogFilter()).WriteTo(file);
        }

        var tracker = new CalfTracker();
        var replayed = new List<(double TimeS, double HeightM)>();
        foreach (var sample in Recording.Open(path).ReadSamples())
        {
            tracker.Add(sample);
            replayed.Add((sample.TimeS, tracker.Estimate.HeightM));
        }

        // A reading gives its height to the centimetre, and its time to a tenth of a second.
        var sent = log.ReadReadings(new LogFilter())
            .Select(logged => logged.Reading)
            .Where(reading => reading.UptimeS > replayed[0].TimeS + 0.2)
            .ToList();
        Assert.InRange(sent[^1].HeightM, 2.5, 4);
        Assert.All(sent.SkipLast(1), reading => Assert.InRange(
            replayed.Where(row => Math.Abs(row.TimeS - reading.UptimeS) < 0.15)
                .Min(row => Math.Abs(row.HeightM - reading.HeightM)), 0, 0.01));
    }

    [Fact]
    public async Task A_raw_export_runs_forward_across_a_reboot_and_skips_a_second_path()
    {
        await using var bench = await Bench.StartAsync(Profile.Lab);
        var sample = new RawSample
        {
            WearerId = Bench.First,
            HeardAt = bench.Now,
            Boot = 1,
            Index = 740,
            UptimeS = 10,
            AccelerationMps2 = Vector3.UnitZ,
        };
        bench.Hear(sample);
        bench.Pass(1);
        bench.Hear(sample with { HeardAt = bench.Now });
        bench.Pass(4);
        bench.Hear(sample with
        {
            HeardAt = bench.Now,
            Boot = 2,
            Index = 74,
            UptimeS = 1,
            HasMotion = false,
            PressurePa = 100_000,
        });

        Assert.Equal([RecordingCsv.Header, "10,0,0,1,0,0,0,,,,", "15,,,,,,,,,,100000"], await bench.ExportAsync("raw"));
    }
}
