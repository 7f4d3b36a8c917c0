using System.Text;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Link.Tests.StandIn;
using Aed.Sites;

namespace Aed.Cli.Tests;

/// <summary>aed scan, device and beacon, over a private bus to the BlueZ stand-in and the simulated firmware.</summary>
public sealed class RadioCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public RadioCommandTests() => SiteFile.Save(
        new Site
        {
            Name = "Drill tower",
            Floors = [new Floor { Level = -1, HeightM = -3, Landings = 2 }, new Floor { Level = 0, HeightM = 0 }],
            Address = new CivicAddress { HouseNumber = "1", Street = "Übungsweg" },
        },
        SitePath);

    private string SitePath => _folder.PathOf("site.json");

    private string KeyPath => _folder.PathOf("team.key");

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task Scan_lists_the_nearest_first_and_device_asks_which()
    {
        await using var rig = await BlueZRig.StartAsync();
        rig.Live.Add(eastM: 20);
        rig.Live.Add(eastM: 1);

        var runs = await Task.WhenAll(RunAsync(rig, "scan"), RunAsync(rig, "device", "info", "--team-key", KeyPath));

        Assert.Matches(@"AED-0002 +02:AE:D0:00:00:02 +-\d+ dBm\s+AED-0001", runs[0].Output);
        Assert.Contains("Choose one with --wearable: AED-0002, AED-0001", runs[1].Error);
    }

    [SkippableFact]
    public async Task Finding_nothing_is_a_failure_with_advice()
    {
        await using var rig = await BlueZRig.StartAsync();

        var run = await RunAsync(rig, "scan", "--seconds", "0.1");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Move the device to wake it", run.Error);
    }

    [SkippableFact]
    public async Task Info_describes_the_wearable_and_lets_it_go()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();

        var run = await DeviceAsync(rig, "info");

        Assert.All(
            [wearable.Id, "Runtime +emulated", "MPU-9250", "BMP280", "4.10 V", "not enrolled yet", "not anchored"],
            part => Assert.Matches(part, run.Output));
        Assert.Null(wearable.Radio.Connection);
    }

    [SkippableFact]
    public async Task Self_test_passes_a_sound_wearable_and_names_a_missing_barometer()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        Assert.Contains("succeeded", (await DeviceAsync(rig, "self-test")).Output);

        wearable.Bus.Barometer.IsUnplugged = true;
        var run = await DeviceAsync(rig, "self-test");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("The barometer gives no data", run.Error);
    }

    [SkippableFact]
    public async Task Calibration_is_stored_or_says_what_went_wrong()
    {
        await using var rig = await BlueZRig.StartAsync();
        rig.Live.Add();

        Assert.Equal(0, (await DeviceAsync(rig, "calibrate")).ExitCode);
        Assert.Contains("not turned through every direction", (await DeviceAsync(rig, "calibrate", "magnetometer")).Error);
        Assert.Matches(@"Calibrated +gyroscope\r?\n", (await DeviceAsync(rig, "settings")).Output);
    }

    [SkippableFact]
    public async Task Settings_are_changed_shown_and_forgotten()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        Assert.Contains("--floor needs --site", (await DeviceAsync(rig, "settings", "--floor", "0")).Error);

        var run =
            await DeviceAsync(rig, "settings", "--method", "barometer", "--profile", "care", "--site", SitePath, "--floor", "-1");

        Assert.All(["barometer", "care", "2 floors", "1 Übungsweg"], part => Assert.Contains(part, run.Output));
        var settings = wearable.Firmware.Parts.Settings;
        Assert.Equal((Method.Barometer, Profile.Care, -1), (settings.Method, settings.Profile, settings.Floor));
        Assert.Contains("no such floor", (await DeviceAsync(rig, "settings", "--floor", "5")).Error);
        Assert.Matches("Site +none", (await DeviceAsync(rig, "settings", "--forget-site")).Output);
    }

    [SkippableFact]
    public async Task The_first_command_enrols_the_wearable_and_another_key_is_told_what_to_do()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        Assert.Matches("(?s)A new team key.*is now enrolled", (await DeviceAsync(rig, "settings", "--profile", "care")).Error);

        string otherKey = _folder.PathOf("other.key");
        var refused = await DeviceWithKeyAsync(rig, otherKey, "settings", "--profile", "lab");
        Assert.Equal((1, Profile.Care), (refused.ExitCode, wearable.Firmware.Parts.Settings.Profile));
        Assert.Contains("hold its button, plug in its charger", refused.Error);
        Assert.Contains("not from this computer", (await DeviceWithKeyAsync(rig, otherKey, "info")).Output);

        wearable.Radio.ForgetBonds();
        var run = await DeviceAsync(rig, "settings", "--profile", "fire");
        Assert.Equal(("", Profile.Fire), (run.Error, wearable.Firmware.Parts.Settings.Profile));
    }

    [SkippableFact]
    public async Task A_wearable_enrolled_at_the_bench_takes_the_loggers_commands()
    {
        await using var rig = await BlueZRig.StartAsync();
        var sampler = rig.Live.Add().Firmware.Parts.Sampler;
        Assert.Equal(0, (await DeviceAsync(rig, "settings", "--zero")).ExitCode);
        using var stop = new CancellationTokenSource();

        var running = CommandRunner.RunAsync(
            ["log", "--raw", "--data", _folder.PathOf("log"), "--dbus", rig.BusAddress, "--team-key", KeyPath],
            TextWriter.Null,
            TextWriter.Null,
            stop.Token);
        await rig.Live.Until(() => sampler.IsStreaming || running.IsCompleted);
        await stop.CancelAsync();

        Assert.Equal(0, await running);
    }

    [SkippableFact]
    public async Task A_damaged_key_stops_a_command_but_leaves_the_logger_listening()
    {
        await using var rig = await BlueZRig.StartAsync();
        var link = rig.Live.Add().Firmware.Parts.Link;
        File.WriteAllText(KeyPath, "aed-team-key 1 00");
        Assert.Equal(1, (await DeviceAsync(rig, "settings", "--zero")).ExitCode);
        using var stop = new CancellationTokenSource();
        using var errors = new StringWriter();

        var running = CommandRunner.RunAsync(
            ["log", "--data", _folder.PathOf("log"), "--dbus", rig.BusAddress, "--team-key", KeyPath],
            TextWriter.Null,
            errors,
            stop.Token);
        await rig.Live.Until(() => link.Subscriptions != 0 || running.IsCompleted);
        bool wasListening = !running.IsCompleted;
        await stop.CancelAsync();
        await running;

        Assert.True(wasListening);
        Assert.Contains("is damaged", errors.ToString());
    }

    [SkippableFact]
    public async Task Sleep_puts_a_still_wearable_to_sleep()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();

        Assert.Equal(0, (await DeviceAsync(rig, "sleep")).ExitCode);

        rig.Live.Air.Advance(TimeSpan.FromMinutes(4));
        Assert.True(wearable.Board.IsAsleep);
    }

    [SkippableFact]
    public async Task Beacon_anchors_a_wearable_that_knew_nothing_of_the_site()
    {
        await using var rig = await BlueZRig.StartAsync();
        var locator = rig.Live.Add().Firmware.Parts.Locator;
        using var stop = new CancellationTokenSource();
        using var output = new StringWriter();

        var running = CommandRunner.RunAsync(
            ["beacon", "--site", SitePath, "--floor", "-1", "--dbus", rig.BusAddress, "--team-key", KeyPath],
            output,
            output,
            stop.Token);
        await rig.Live.Until(() => locator.Estimate.HasFloor || running.IsCompleted);
        await stop.CancelAsync();

        Assert.Equal(0, await running);
        Assert.Equal((-1, "1 Übungsweg", 2), (locator.Estimate.FloorLevel, Encoding.UTF8.GetString(
            locator.Site.Address), locator.Site.Landings[0]));
        Assert.Contains("Not sending indoor-positioning", output.ToString());
        Assert.Contains("Broadcasting level -1 of Drill tower as ibeacon, eddystone", output.ToString());
        Assert.Empty(rig.BlueZ.Advertising.Packets);
    }

    [Theory]
    [InlineData("has no floor 9", "beacon", "--site", "SITE", "--floor", "9")]
    [InlineData("--power-at-1m must be", "beacon", "--site", "SITE", "--floor", "0", "--power-at-1m", "4")]
    [InlineData("cannot go with", "device", "settings", "--forget-site", "--floor", "0")]
    [InlineData("within ±127", "device", "settings", "--floor", "256")]
    [InlineData("one wearable at a time", "device", "info", "--wearable", "A", "--wearable", "B")]
    [InlineData("--seconds must be", "scan", "--seconds", "NaN")]
    [InlineData("Cannot reach BlueZ", "scan")]
    public async Task A_mistake_is_named(string message, params string[] arguments)
    {
        var run = await AedRun.Of(
            [.. arguments.Select(word => word == "SITE" ? SitePath : word), "--dbus", $"unix:path={_folder.PathOf("no-bus")}"]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    private Task<AedRun> DeviceAsync(BlueZRig rig, params string[] arguments) => DeviceWithKeyAsync(rig, KeyPath, arguments);

    private static Task<AedRun> DeviceWithKeyAsync(BlueZRig rig, string keyPath, params string[] arguments) =>
        RunAsync(rig, ["device", .. arguments, "--wearable", "AED-0001", "--seconds", "60", "--team-key", keyPath]);

    private static Task<AedRun> RunAsync(BlueZRig rig, params string[] arguments) =>
        rig.Live.Until(AedRun.Of([.. arguments, "--dbus", rig.BusAddress]));
}
