using System.Text;
using Aed.Common;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link.Access;
using Aed.Link.Anchoring;
using Aed.Link.Beacons;
using Aed.Link.Wearables;
using Aed.Simulation.Routes;
using Aed.Sites;

namespace Aed.Link.Tests;

public sealed class BeaconTests : IDisposable
{
    private readonly Building _building = new();

    public void Dispose() => _building.Dispose();

    [Theory]
    [InlineData(nameof(BeaconFormat.IndoorPositioning))]
    [InlineData(nameof(BeaconFormat.IBeacon))]
    [InlineData(nameof(BeaconFormat.EddystoneUid))]
    public void A_wearer_on_the_wrong_floor_is_put_right_by_the_broadcast_alone(string format)
    {
        var wearable = _building.Add(Building.From(1).Stand(1));
        _building.Anchor(wearable, Building.Site, 3);
        foreach (int level in new[] { 0, 1, 2 })
        {
            Broadcast(new BeaconPlan(Building.Site, level) { Formats = [Enum.Parse<BeaconFormat>(format)] });
        }

        _building.Run(25);

        Assert.Equal(1, FloorOf(wearable));
    }

    [Fact]
    public void Neither_a_beacon_beyond_a_slab_nor_one_of_another_site_moves_the_wearer()
    {
        var wearable = _building.Add(Building.From(1).Stand(1));
        _building.Anchor(wearable, Building.Site, 3);
        Broadcast(new BeaconPlan(Building.Site, 0));
        Broadcast(new BeaconPlan(Building.OtherSite, 1));

        _building.Run(60);

        Assert.True(wearable.Radio.ScanCount > 1);
        Assert.Equal(3, FloorOf(wearable));
    }

    [Fact]
    public void An_installed_beacon_is_known_by_its_entry_in_the_site()
    {
        var identity = new IBeaconId(Guid.Parse("00112233-4455-6677-8899-aabbccddeeff"), Major: 0xF102, Minor: 0x0304);
        var wearable = _building.Add(Building.From(2).Stand(1));
        _building.Anchor(wearable, Building.Site with { Beacons = [new SiteBeacon { Level = 2, IBeacon = identity }] }, 0);
        _building.Air.PlaceBeacon(
            Building.Desk(2), Convert.FromHexString("1AFF4C000215" + "00112233445566778899AABBCCDDEEFF" + "F1020304C5"));

        _building.Run(25);

        Assert.Equal(2, FloorOf(wearable));
    }

    [Fact]
    public void A_stranger_to_the_site_gets_its_address_heights_landings_and_floor_and_is_let_go()
    {
        var beside = _building.Add(Building.From(1).Stand(1));
        var above = _building.Add(Building.From(2).Stand(1));
        using var stop = new CancellationTokenSource();
        List<string> reports = [];
        var radio = _building.Air.RadioAt(Building.Desk(1));
        var courier = new SiteCourier(
            radio, TeamKey.OfThisProcess, _building.Time, new BeaconPlan(Building.Site, 1), new WearableFilter([]), reports.Add);
        _ = Inline.Run(() => courier.RunAsync(stop.Token));

        _building.Run(45);
        stop.Cancel();

        var held = beside.Firmware.Parts.Locator.Site;
        Assert.Equal("1 Übungsweg, Hamburg", Encoding.UTF8.GetString(held.Address));
        Assert.Equal([0, 320, 640, 960], held.HeightsCm);
        Assert.Equal([1, 2, 1, 2], held.Landings);
        Assert.Equal(1, FloorOf(beside));
        Assert.Null(beside.Radio.Connection);
        Assert.Null(above.Firmware.Parts.Locator.Site);
        Assert.Equal([$"Anchored wearable {beside.Id}."], reports);
    }

    [Fact]
    public async Task A_site_without_a_position_is_broadcast_in_the_other_formats()
    {
        var plan = new BeaconPlan(Building.Site with { Position = null }, 0);
        var radio = _building.Air.RadioAt(default);

        await using var station = await BeaconStation.StartAsync(radio, plan, CancellationToken.None);

        Assert.Equal([BeaconFormat.IBeacon, BeaconFormat.EddystoneUid], station.Formats);
        Assert.Contains("needs a position", station.LeftOut[BeaconFormat.IndoorPositioning]);
        await Assert.ThrowsAsync<UserException>(
            () => BeaconStation.StartAsync(
                radio, plan with { Formats = [BeaconFormat.IndoorPositioning] }, CancellationToken.None));
    }

    [Fact]
    public void A_long_address_is_cut_between_characters()
    {
        var site = Building.Site with { Address = new CivicAddress { City = "x" + new string('ü', 100) } };

        Assert.Equal("x" + new string('ü', 47), Encoding.UTF8.GetString(SiteTables.From(site).Address));
    }

    [Fact]
    public void A_site_too_tall_for_a_wearable_is_refused()
    {
        var site = Building.Site with { Floors = [new Floor { Level = 200, HeightM = 700 }] };

        Assert.Contains("levels within ±127", Assert.Throws<UserException>(() => SiteTables.From(site)).Message);
    }

    private static int? FloorOf(VirtualWearable wearable) =>
        wearable.Firmware.Parts.Locator.Estimate is { HasFloor: true } estimate ? estimate.FloorLevel : null;

    private void Broadcast(BeaconPlan plan) =>
        Assert.True(
            BeaconStation.StartAsync(_building.Air.RadioAt(Building.Desk(plan.Level)), plan, default).IsCompletedSuccessfully);
}
