using System.Numerics;
using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class BeaconAnchoringTests : IDisposable
{
    // The calf of a wearer on floor 2, and a beacon on the wall beside it.
    private static readonly Vector3 Calf = new(0, 0, 6.7f);
    private static readonly Vector3 Beside = new(1.2f, 0, 7.6f);

    private readonly Bench _bench = Bench.AtRest();

    public BeaconAnchoringTests()
    {
        _bench.Wearable.Position = Calf;
        _bench.Run(2).Connect().Upload(Bench.Site()).Send(ControlWrite.SetProfile(Profile.Care));
    }

    [Theory]
    [InlineData("IndoorPositioning", null)]
    [InlineData("IBeacon", null)]
    [InlineData("EddystoneUid", null)]
    [InlineData("IBeacon", 1)]
    public void A_beacon_close_by_gives_the_floor_or_corrects_it(string format, int? wrongLevel)
    {
        Place(Beside, BeaconFloors.Emulate(Bench.Site(), 2, Enum.Parse<BeaconFormat>(format)));
        _bench.Send(wrongLevel is { } level ? [ControlWrite.Anchor(7, level)] : []).Disconnect();

        _bench.RunUntil(() => _bench.Latest is { Floor: 2, IsFloorCertain: true }, 15);
    }

    [Fact]
    public void An_installed_beacon_counts_once_the_site_lists_it()
    {
        var installed =
            new BeaconFrame { Format = BeaconFormat.IBeacon, Identity = [.. Enumerable.Repeat((byte)9, 20)], PowerAt1MDbm = -75 };
        Place(Beside, installed);
        Assert.False(_bench.Disconnect().Run(20).Latest.HasFloor);

        var site = Bench.Site();
        (site.BeaconKeys, site.BeaconLevels) = ([installed.Key], [2]);
        _bench.Connect().Upload(site).Disconnect().RunUntil(() => _bench.Latest.Floor == 2, 40);
    }

    [Theory]
    [InlineData(1, 1.5f, -59)]
    [InlineData(1, 2.2f, -59)]
    [InlineData(1, 1.5f, -40)]
    [InlineData(3, 0.3f, -59)]
    public void A_beacon_heard_through_a_slab_is_no_anchor_however_loud(int level, float mountedAtM, int powerAt1MDbm)
    {
        var beacon = BeaconFloors.Emulate(Bench.Site(), level, BeaconFormat.IBeacon);
        beacon.PowerAt1MDbm = powerAt1MDbm;
        Place(new Vector3(0, 0, (level * 3.2f) + mountedAtM), beacon);

        Assert.False(_bench.Disconnect().Run(240).Latest.HasFloor);
        Assert.Single(_bench.Wearable.Radio.HeardBeacons);
    }

    [Theory]
    [InlineData(2.9f, 5)]
    [InlineData(2.9f, 12)]
    [InlineData(1.5f, 2)]
    public void A_beacon_just_below_never_moves_a_wearer_whose_floor_is_certain(float mountedAtM, double slabLossDb)
    {
        _bench.Air.Propagation = new() { SlabLossDb = slabLossDb };
        Place(new Vector3(0, 0, 3.2f + mountedAtM), BeaconFloors.Emulate(Bench.Site(), 1, BeaconFormat.IBeacon));

        Assert.Equal(2, _bench.Send(ControlWrite.Anchor(7, 2)).Disconnect().Run(120).Latest.Floor);
        Assert.Single(_bench.Wearable.Radio.HeardBeacons);
    }

    [Fact]
    public void A_remembered_floor_is_not_certain_and_gives_way_to_the_one_below()
    {
        Place(Beside, BeaconFloors.Emulate(Bench.Site(), 2, BeaconFormat.IBeacon));
        _bench.Send(ControlWrite.Anchor(7, 3)).Reboot().RunUntil(() => _bench.Latest is { Floor: 2, IsFloorCertain: true }, 15);
    }

    [Theory]
    [InlineData("IndoorPositioning")]
    [InlineData("IBeacon")]
    [InlineData("EddystoneUid")]
    public void A_beacon_of_another_site_is_no_anchor_however_close(string format)
    {
        var other = Bench.Site(id: 8);
        other.Longitude = BeaconFrame.ToLongitude(10.001);
        Place(Beside, BeaconFloors.Emulate(other, 3, Enum.Parse<BeaconFormat>(format)));
        Place(Beside, new BeaconFrame { Level = 3 });

        Assert.False(_bench.Disconnect().Run(60).Latest.HasFloor);
        Assert.Equal(2, _bench.Wearable.Radio.HeardBeacons.Count);
    }

    [Fact]
    public void Beacons_of_two_floors_that_are_both_close_cancel_out()
    {
        _bench.Air.Propagation = new() { FadingDb = 1 };
        Place(Beside, BeaconFloors.Emulate(Bench.Site(), 2, BeaconFormat.IBeacon));
        Place(Beside with { X = -1.4f }, BeaconFloors.Emulate(Bench.Site(), 3, BeaconFormat.IBeacon));

        Assert.False(_bench.Disconnect().Run(120).Latest.HasFloor);
    }

    [Fact]
    public void The_right_beacon_is_found_in_a_crowd_of_advertisers()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            var noise = new byte[random.Next(32)];
            random.NextBytes(noise);
            _bench.Air.PlaceBeacon(Beside, noise);
        }

        Place(Beside, BeaconFloors.Emulate(Bench.Site(), 2, BeaconFormat.EddystoneUid));
        _bench.Disconnect().RunUntil(() => _bench.Latest.Floor == 2, 15);
    }

    [Fact]
    public void It_never_scans_with_a_host_connected_an_alarm_standing_or_the_wearer_walking()
    {
        Assert.Equal(0, _bench.Run(60).Wearable.Radio.ScanCount);

        _bench.Wearable.PressButton();
        Assert.Equal(0, _bench.Disconnect().Run(60).Wearable.Radio.ScanCount);

        using var walker = new Bench(new Route().Walk(200));
        Assert.Equal(0, walker.Run(5).Connect().Upload(Bench.Site()).Disconnect().Run(60).Wearable.Radio.ScanCount);
    }

    [Fact]
    public void A_call_for_help_ends_a_scan_at_once()
    {
        _bench.Disconnect().RunUntil(() => _bench.Wearable.Radio.IsScanning, 10);
        _bench.Wearable.PressButton();
        _bench.RunUntil(() => _bench.Wearable.Radio.IsAdvertising, 0.3);
    }

    [Fact]
    public void With_nothing_to_hear_it_changes_role_ever_more_rarely() =>
        Assert.InRange(_bench.Disconnect().Run(1800).Wearable.Radio.ScanCount, 3, 7);

    [Fact]
    public void A_wearer_who_keeps_stopping_scans_at_most_twice_a_minute_and_loses_no_reading()
    {
        using var pacer = new Bench(new Route().Forever(route => route.Walk(12, 180).Stand(8)));
        pacer.Run(2).Connect().Upload(Bench.Site()).Disconnect().Run(900).Connect().RequestHistory(0, 800);
        pacer.RunUntil(() => pacer.BackfillEnds.Count == 1, 15);

        Assert.InRange(pacer.Wearable.Radio.ScanCount, 15, 30);
        Assert.Equal(800, pacer.Readings.Count(reading => reading.IsBackfill));
    }

    public void Dispose() => _bench.Dispose();

    private void Place(Vector3 position, BeaconFrame beacon) =>
        _bench.Air.PlaceBeacon(position, BeaconAdvertisement.Build(beacon));
}
