using Aed.Bluetooth;
using Aed.Firmware.Protocol;
using Aed.Link.Access;
using Aed.Link.Beacons;
using Aed.Link.Tests.StandIn;
using Aed.Link.Wearables;
using Tmds.DBus.Protocol;

namespace Aed.Link.Tests;

public class BlueZTests
{
    [SkippableFact]
    public async Task Two_wearables_are_streamed_paired_commanded_and_back_filled()
    {
        await using var rig = await BlueZRig.StartAsync();
        var (first, second) = (rig.Live.Add(), rig.Live.Add());
        await using var radio = await rig.OpenRadioAsync();
        await using var host = StartHost(radio);
        await rig.Live.Until(() => host.Readings.DistinctBy(reading => reading.WearerId).Count() == 2);

        Assert.Equal(CommandOutcome.Accepted, await host.SendAsync(first.Id, new AnchorCommand(Building.Site, 2)));
        first.IsShielded = true;
        await rig.Live.Until(() => host.LinkChanges.Contains(false));
        first.IsShielded = false;
        int before = host.Readings.Count;
        await rig.Live.Until(() => new[] { first, second }.All(wearable => host.Readings.Skip(before).Any(
            reading => reading.WearerId == wearable.Id && !reading.IsBackfill && reading.CompleteThrough == reading.Sequence)));

        Assert.All(host.Readings.GroupBy(reading => reading.WearerId), Host.AssertUnbroken);
        Assert.Contains(host.Readings, reading => reading is { IsBackfill: true, Floor: 2 });
        Assert.Empty(host.Problems);
    }

    [SkippableFact]
    public async Task The_wearables_refusal_comes_through_with_its_code()
    {
        await using var rig = await BlueZRig.StartAsync();
        await using var radio = await rig.OpenRadioAsync();
        await using var client = await ConnectAsync(rig, radio, rig.Live.Add().Address);

        var refusal = await Assert.ThrowsAsync<GattRefusedException>(() => client.SendAsync(ControlWrite.Anchor(1, 0), default));

        Assert.Equal(CommandResult.WrongSite, (CommandResult)refusal.AttError);
        Assert.False(rig.BlueZ.IsDiscovering);
    }

    [SkippableFact]
    public async Task A_bond_that_the_wearable_has_lost_is_made_anew()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        await using var radio = await rig.OpenRadioAsync();
        await using (var client = await ConnectAsync(rig, radio, wearable.Address))
        {
            await client.SendAsync(ControlWrite.Zero(), default);
            wearable.Radio.ForgetBonds();
            await Assert.ThrowsAsync<BondLostException>(() => client.SendAsync(ControlWrite.Zero(), default));
        }

        await using var again = await ConnectAsync(rig, radio, wearable.Address);
        await again.SendAsync(ControlWrite.SetProfile(Profile.Care), default);
        await rig.Live.Until(() => wearable.Firmware.Parts.Settings.Profile == Profile.Care);
    }

    [SkippableFact]
    public async Task An_order_to_leave_reaches_a_wearable_whose_reboot_lost_the_bond()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        await using var radio = await rig.OpenRadioAsync();
        await using var host = StartHost(radio);
        await rig.Live.Until(() => host.Readings.Count > 0);
        Assert.Equal(CommandOutcome.Accepted, await host.SendAsync(wearable.Id, new ZeroCommand()));
        int boot = host.Readings[0].Boot;

        wearable.Radio.ForgetBonds();
        wearable.Reboot();
        await rig.Live.Until(() => host.Readings[^1].Boot != boot);

        Assert.Equal(CommandOutcome.Accepted, await host.SendAsync(wearable.Id, new EvacuateCommand(true)));
        Assert.Empty(host.Problems);
    }

    [SkippableFact]
    public async Task The_agent_rejects_a_pairing_that_the_tool_did_not_begin()
    {
        await using var rig = await BlueZRig.StartAsync();
        await using var radio = await rig.OpenRadioAsync();
        await using var client = await ConnectAsync(rig, radio, rig.Live.Add().Address);
        await client.SendAsync(ControlWrite.Zero(), default);

        var refusal =
            await Assert.ThrowsAsync<DBusErrorReplyException>(() => rig.BlueZ.AskAgentAsync("/org/bluez/hci0/dev_other"));

        Assert.Equal("org.bluez.Error.Rejected", refusal.ErrorName);
    }

    [SkippableFact]
    public async Task A_link_left_up_by_a_killed_process_is_taken_over()
    {
        await using var rig = await BlueZRig.StartAsync();
        var killed = await rig.OpenRadioAsync();
        await ConnectAsync(rig, killed, rig.Live.Add().Address);
        await killed.DisposeAsync();

        await using var radio = await rig.OpenRadioAsync();
        await using var host = StartHost(radio);

        await rig.Live.Until(() => host.Readings.Count > 0);
    }

    [SkippableFact]
    public async Task The_stream_outlasts_a_restart_of_BlueZ()
    {
        await using var rig = await BlueZRig.StartAsync();
        var wearable = rig.Live.Add();
        await using var radio = await rig.OpenRadioAsync();
        await using var host = StartHost(radio);
        await rig.Live.Until(() => host.Readings.Count > 0);

        await rig.BlueZ.DisposeAsync();
        await rig.Live.Until(() => !host.Problems.IsEmpty && host.LinkChanges.Contains(false));
        int before = host.Readings.Count;
        await rig.StartBlueZAsync();
        await rig.Live.Until(() => host.Readings.Count > before && host.Latest.CompleteThrough == host.Latest.Sequence);

        Assert.Contains("adapter has gone", host.Problems.First());
        Assert.Equal(CommandOutcome.Accepted, await host.SendAsync(wearable.Id, new ZeroCommand()));
        Host.AssertUnbroken(host.Readings);
    }

    [SkippableFact]
    public async Task Each_beacon_format_goes_on_the_air_byte_for_byte()
    {
        await using var rig = await BlueZRig.StartAsync();
        await using var radio = await rig.OpenRadioAsync();
        var plan = new BeaconPlan(Building.Site, 3);

        await using (await BeaconStation.StartAsync(radio, plan, default))
        {
            Assert.Equal(
                plan.Formats.Select(plan.Advertisement).Select(Convert.ToHexString).Order(),
                rig.BlueZ.Advertising.Packets.Select(Convert.ToHexString).Order());
        }

        Assert.Empty(rig.BlueZ.Advertising.Packets);
    }

    [SkippableFact]
    public async Task A_beacon_says_when_the_adapter_is_short_of_slots_or_is_switched_off()
    {
        await using var rig = await BlueZRig.StartAsync();
        rig.BlueZ.Advertising.Slots = 2;
        await using var radio = await rig.OpenRadioAsync();
        await using var station = await BeaconStation.StartAsync(radio, new BeaconPlan(Building.Site, 0), default);
        Assert.Contains("no free advertising slot", station.LeftOut[BeaconFormat.EddystoneUid]);

        rig.BlueZ.IsPowered = false;

        await AssertAdviceAsync("switched off", station.WatchAsync(default).WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [SkippableFact]
    public async Task Each_thing_that_can_be_missing_gets_its_own_advice()
    {
        await using var rig = await BlueZRig.StartAsync();
        await AssertAdviceAsync("This computer has: hci0", rig.OpenRadioAsync("hci7"));

        rig.BlueZ.IsPowered = false;
        await AssertAdviceAsync("bluetoothctl power on", rig.OpenRadioAsync());

        rig.BlueZ.Objects.RemoveWhere(_ => true);
        await AssertAdviceAsync("Plug in", rig.OpenRadioAsync());

        using var empty = new PrivateBus();
        await AssertAdviceAsync("systemctl start bluetooth", Radios.OpenAsync(new(BusAddress: empty.Address), default));

        using var folder = new ScratchFolder();
        await AssertAdviceAsync(
            "does not answer", Radios.OpenAsync(new(BusAddress: $"unix:path={folder.PathOf("none")}"), default));
        await AssertAdviceAsync("not a D-Bus address", Radios.OpenAsync(new(BusAddress: "nonsense"), default));

        await using var denied = await BlueZRig.StartAsync(deniesBlueZ: true);
        await AssertAdviceAsync("usermod -aG bluetooth", denied.OpenRadioAsync());
    }

    private static Host StartHost(IRadio radio) => new(radio, TimeProvider.System);

    private static async Task AssertAdviceAsync(string advice, Task attempt) =>
        Assert.Contains(advice, (await Assert.ThrowsAsync<RadioUnavailableException>(() => attempt)).Message);

    private static async Task<WearableClient> ConnectAsync(BlueZRig rig, IRadio radio, string address)
    {
        await rig.Live.Until(
            WearableSurvey.RunAsync(radio, TimeSpan.FromMinutes(1), sighting => sighting.Address == address, default));
        return await WearableClient.ConnectAsync(radio, address, TeamKey.OfThisProcess, TimeProvider.System, default);
    }
}
