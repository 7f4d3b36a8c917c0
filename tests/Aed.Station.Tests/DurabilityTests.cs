using System.Diagnostics;
using System.Globalization;
using Aed.Station.Storage;

namespace Aed.Station.Tests;

public sealed class DurabilityTests
{
    [Fact]
    public async Task A_kill_loses_no_alarm_that_was_acknowledged()
    {
        using var folder = new ScratchFolder();
        using (var station = KillableStation.Start(folder.Root))
        {
            await station.StandardInput.WriteLineAsync();
            while (await station.StandardOutput.ReadLineAsync() is not ("acknowledged" or null))
            {
            }

            station.Kill();
            await station.WaitForExitAsync();
        }

        await using var bench = await Bench.StartAsync(Profile.Fire, options => options with { DataFolder = folder.Root });
        Assert.Equal(("distress", "Command"), (bench.Alerts.Single().Kind, bench.Alerts.Single().AcknowledgedBy));
    }

    [Fact]
    public async Task A_kill_loses_at_most_the_last_second_of_readings()
    {
        // At 10 ms or more a reading, 100 readings are at least a second: a slow machine makes them longer, never fewer.
        const int ReadingsInASecond = 100;
        using var folder = new ScratchFolder();
        using var station = KillableStation.Start(folder.Root);
        for (int count = 0; count < 2.7 * ReadingsInASecond; count++)
        {
            await station.StandardOutput.ReadLineAsync();
        }

        station.Kill();
        string[] rest = (await station.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        await station.WaitForExitAsync();
        long lastHeard = rest.Length > 0
            ? long.Parse(rest[^1], CultureInfo.InvariantCulture)
            : (long)(2.7 * ReadingsInASecond) + 1;

        await using var bench = await Bench.StartAsync(Profile.Fire, options => options with { DataFolder = folder.Root });
        long[] logged = [.. (await bench.LoggedAsync()).Select(reading => reading.Sequence).Order()];
        Assert.InRange(lastHeard - logged[^1], -1, ReadingsInASecond);
        Assert.Equal(logged.Length, logged[^1] - logged[0] + 1);
    }

    [SkippableFact]
    public async Task On_a_full_disk_alarms_are_still_saved_and_readings_wait_for_room()
    {
        using var disk = new SmallDisk();
        await using var bench = await Bench.StartAsync(Profile.Fire, options => options with { DataFolder = disk.PathOf("log") });
        bench.Hear();
        await bench.Station.FlushAsync();
        disk.Fill();

        HearMany(bench, 2000);
        bench.Hear(Conditions.Distress);
        await bench.Actions.AcknowledgeAsync(bench.Alerts[0].Id, "Command");
        bench.Pass(1);

        var saved = new LogReader(bench.Options.DataFolder).ReadSavedState();
        Assert.Equal("Command", saved.LastAlerts[Bench.First].Single().AcknowledgedBy);
        Assert.True(saved.LastReadings[Bench.First].Reading.Conditions.HasFlag(Conditions.Distress));
        Assert.Contains("disk is full", bench.Station.Situation.TakeSnapshot().Board.LogProblem);
        Assert.Contains("disk is full", Assert.Single(bench.Warnings));

        disk.Empty();
        Assert.Equal(2002, (await bench.LoggedAsync()).Count);
        bench.Pass(1);
        Assert.Null(bench.Station.Situation.TakeSnapshot().Board.LogProblem);
    }

    [SkippableFact]
    public async Task With_even_the_reserve_gone_an_acknowledgement_stands_but_is_not_called_saved()
    {
        using var disk = new SmallDisk();
        await using var bench = await Bench.StartAsync(Profile.Fire, options => options with { DataFolder = disk.PathOf("log") });
        bench.Hear(Conditions.Distress);
        await bench.Station.FlushAsync();
        File.Delete(disk.PathOf("log/aed.reserve"));
        disk.Fill();

        await Assert.ThrowsAsync<LogFailedException>(() => bench.Actions.AcknowledgeAsync(bench.Alerts[0].Id, "Command"));
        Assert.Equal("Command", bench.Alerts[0].AcknowledgedBy);

        disk.Empty();
        await bench.RestartAsync();
        Assert.Equal("Command", bench.Alerts[0].AcknowledgedBy);
    }

    private static void HearMany(Bench bench, int count)
    {
        for (int index = 0; index < count; index++)
        {
            bench.Hear();
        }
    }

    /// <summary>A file system of 8 MB of its own.</summary>
    private sealed class SmallDisk : IDisposable
    {
        private readonly ScratchFolder _folder = new();

        public SmallDisk()
        {
            if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess
                || !Run("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", _folder.Root))
            {
                _folder.Dispose();
                Skip.If(true, "Mounting a small file system takes root on Linux.");
            }
        }

        public string PathOf(string name) => _folder.PathOf(name);

        public void Fill()
        {
            using var filler = new FileStream(PathOf("filler"), FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
            Assert.Throws<IOException>(() => filler.Write(new byte[8 << 20]));
        }

        public void Empty() => File.Delete(PathOf("filler"));

        public void Dispose()
        {
            Run("umount", "--lazy", _folder.Root);
            _folder.Dispose();
        }

        private static bool Run(string program, params string[] arguments)
        {
            using var process = Process.Start(program, arguments);
            process.WaitForExit();
            return process.ExitCode == 0;
        }
    }
}
