using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Aed.Benchmarks.Soak;
using Aed.Cli.Commands.Demo;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Station;
using Aed.Station.State;

namespace Aed.Cli.Tests;

public sealed class DemoCommandTests
{
    [SkippableFact]
    public async Task The_demo_serves_and_prints_a_climb_and_stops_cleanly_when_told()
    {
        Skip.If(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using var folder = new ScratchFolder();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        string[] arguments = [typeof(CommandRunner).Assembly.Location, "demo", "--port", "0", "--no-browser"];
        using var demo = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder.Root,
            Environment = { ["TMPDIR"] = folder.Root },
        });
        try
        {
            Assert.StartsWith("SIMULATION", await demo.StandardError.ReadLineAsync(patience.Token));
            string address = Regex.Match(await demo.StandardError.ReadLineAsync(patience.Token), @"http://127\.0\.0\.1:\d+/")
                .Value;
            const string AMetreUp = @"^\d\d:\d\d:\d\d simulated  Engine 1 nozzle .* \+[1-9]";
            while (!Regex.IsMatch(await demo.StandardOutput.ReadLineAsync(patience.Token), AMetreUp))
            {
            }

            using var client = new HttpClient();
            var wearers = await client.GetFromJsonAsync<JsonArray>($"{address}api/wearers", patience.Token);
            Assert.Contains(wearers, wearer => (double)wearer["height_m"] > 0.5 && wearer["floor"] is not null);
            Assert.Contains(
                "SIMULATION", await client.GetStringAsync($"{address}api/wearers/{wearers[0]["id"]}/pidf-lo", patience.Token));

            Process.Start("kill", ["-TERM", $"{demo.Id}"]).Dispose();
            await demo.WaitForExitAsync(patience.Token);
            Assert.Equal(0, demo.ExitCode);
            Assert.Empty(Directory.GetDirectories(folder.Root));
        }
        finally
        {
            demo.Kill();
        }
    }

    [Theory]
    [InlineData("fire", "motionless", "Ladder 2 search", 3)]
    [InlineData("care", "fall", "Room 207", 2)]
    public async Task Within_100_s_there_are_stairs_an_elevator_a_lost_signal_and_an_alarm_in_the_right_room(
        string profileName, string alarmKind, string victim, int floor)
    {
        using var folder = new ScratchFolder();
        var profile = Enum.Parse<Profile>(profileName, ignoreCase: true);
        var clock = new SimulatedClock(DateTimeOffset.UtcNow);
        var site = DemoBuilding.Create(folder.PathOf("site"));
        using var world = new DemoWorld(site, profile);
        var options = new StationOptions { DataFolder = folder.Root, Site = site, Profile = profile, Time = clock };
        await using var station = await StationHost.StartAsync(
            new RadioSource(world.Radio, clock, new RadioSourceOptions { Site = site }), options);
        using var ending = new CancellationTokenSource();
        var playing = Task.Run(() => world.RunAsync(station, ending.Token));

        var seen = new List<WearerView>();
        for (double playedS = 0; playedS < 100 && !playing.IsCompleted;)
        {
            clock.Advance(TimeSpan.FromSeconds(0.25));
            seen.AddRange(station.Situation.TakeSnapshot().Wearers);
            playedS += world.IsUnderWay ? 0.25 : 0;
            await Task.Delay(world.IsUnderWay ? 2 : 50);
        }

        await ending.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => playing);
        Assert.Superset(
            new HashSet<string> { "stairs_up", "elevator_up", "level" }, seen.Select(wearer => wearer.Activity).ToHashSet());
        Assert.Contains(seen, wearer => wearer is { Signal: "lost", Floor: -1 });
        var found = seen.Last(wearer => wearer.Name == victim);
        Assert.Equal(found.Id, station.Situation.TakeSnapshot().Board.Alerts.Single(alert => alert.Kind == alarmKind).WearerId);
        Assert.Equal((floor, true), (found.Floor, found.IsFloorCertain));

        // The tracker works in real time, and may be behind.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!IsInAlarmRoom(station.Situation.TakeSnapshot().Wearers.Single(wearer => wearer.Id == found.Id).Position))
        {
            await Task.Delay(20, patience.Token);
        }
    }

    private static bool IsInAlarmRoom(PositionView position) =>
        position is not null && double.Hypot(position.XM - DemoCast.AlarmRoom.XM, position.YM - DemoCast.AlarmRoom.YM) <= 3;
}
