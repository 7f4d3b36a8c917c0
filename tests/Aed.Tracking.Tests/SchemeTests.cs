using Aed.Firmware.Estimation;
using Aed.Recordings;
using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;
using Aed.Tracking.Radio;
using Aed.Tracking.Schemes;

namespace Aed.Tracking.Tests;

/// <summary>
/// Wi-Fi on the ground floor, BLE on the first and nothing on the second; a door at the west end, stairs at the east.
/// </summary>
public class SchemeTests
{
    private static readonly PlanFrame Frame = new(new GeoPoint(50, 8));

    private static readonly Site Site = Scene.SiteOf(3) with
    {
        PlanFrame = Frame,
        Entrances = [new Entrance(0, Frame.ToWgs84(0, 10))],
        Connectors =
        [
            new Connector(ConnectorKind.Stairs, [0, 1], new PlanPoint(57, 10)),
            new Connector(ConnectorKind.Elevator, [1, 2], new PlanPoint(3, 3)),
        ],
        Tags = [new SiteTag("04a1", 2, new PlanPoint(40, 5))],
    };

    [Theory]
    [InlineData("Particles")]
    [InlineData("Adaptive")]
    public void Radios_run_only_where_they_are_needed_from_the_street_to_the_first_floor(string fusion)
    {
        var tracker = new Tracker(
            MapOf(Site), new TrackerOptions { Fusion = Enum.Parse<FusionMethod>(fusion), Particles = ParticleSettings.Calf });
        List<TrackPoint> points = [];
        int level = 0;
        foreach (var (step, at) in Scene.Walk(hasCompass: true, (-40, 10), (57, 10), (15, 10)))
        {
            level = at.XM > 56.9 ? 1 : level;
            var place = Frame.ToWgs84(at.XM, at.YM);
            _ = at.XM < 0
                ? tracker.Add(new GnssFix(step.TimeS, place.LatitudeDeg, place.LongitudeDeg, AccuracyM: 3))
                : tracker.Add(Scene.Scan(step.TimeS, at + PlanPoint.Along(
                    step.CompassRad.Value, Fingerprint.LeadM), level, level == 0 ? RadioKind.Wifi : RadioKind.Ble));
            points.Add(tracker.Add(step));
        }

        Assert.Equal(
            ["Outdoors gps", "Outdoors wifi+gps", "Floor 0 wifi", "Floor 0 wifi+ble", "Floor 1 wifi+ble", "Floor 1 ble"],
            points.Select(point => $"{point.PlaceName} {point.RadioNames}").Distinct()
                .Where(state => state != "Floor 0 wifi+gps"));
        Scene.AssertNear(15, 10, points[^1].At, withinM: 3);
    }

    [Fact]
    public void The_first_scan_finds_the_floor() =>
        Assert.Equal(
            1, new Tracker(MapOf(Site), new TrackerOptions()).Add(Scene.Scan(0, new PlanPoint(30, 10), 1, RadioKind.Ble)).Level);

    [Fact]
    public void Satellites_are_ignored_in_the_middle_of_a_floor()
    {
        var tracker = new Tracker(MapOf(Site), new TrackerOptions { Level = 0, Start = new PlanPoint(30, 10) });

        Assert.Null(tracker.Add(new GnssFix(1, 50, 8, AccuracyM: 2)));
        Assert.Equal(0, tracker.Add(new Step(2, 0.7, 0, 0)).Level);
    }

    [Fact]
    public void A_tag_overrides_floor_and_position()
    {
        var tracker = new Tracker(MapOf(Site), new TrackerOptions { Level = 0, Start = new PlanPoint(30, 10) });

        Assert.Null(tracker.Add(new TagRead(1, "unknown")));
        var point = tracker.Add(new TagRead(2, "04A1"));

        Assert.Equal((2, FixSource.Exact, Radios.None), (point.Level, point.Fix, point.Radios));
        Scene.AssertNear(40, 5, point.At, withinM: 0.2);
    }

    [Fact]
    public void An_elevator_ride_from_a_height_method_switches_scheme()
    {
        var tracker = new Tracker(MapOf(Site), new TrackerOptions { Level = 1, Start = new PlanPoint(12, 3), HeadingRad = 0 });

        tracker.Add(1, new Estimate { HasFloor = true, FloorLevel = 2, Activity = Activity.ElevatorUp });
        var point = tracker.Add(9, new Estimate { HasFloor = true, FloorLevel = 2, IsFloorCertain = true });

        Assert.Equal((2, Radios.None), (point.Level, point.Radios));
        Scene.AssertNear(3, 3, point.At, withinM: 1.5);
    }

    [Fact]
    public void A_hill_outside_does_not_lead_to_an_upper_floor()
    {
        var tracker = new Tracker(MapOf(Site), new TrackerOptions());
        tracker.Add(new GnssFix(1, 50.001, 8, AccuracyM: 2));

        tracker.Add(2, new Estimate { HasFloor = true, FloorLevel = 1, IsFloorCertain = true });

        Assert.Equal("Outdoors", tracker.Add(new Step(3, 0.7, 0, 0)).PlaceName);
    }

    [Fact]
    public void A_height_method_that_a_tag_showed_wrong_no_longer_names_floors()
    {
        var tracker = new Tracker(MapOf(Site), new TrackerOptions { Level = 0 });
        tracker.Add(1, new Estimate { HasFloor = true, FloorLevel = 0, IsFloorCertain = true });
        tracker.Add(new TagRead(2, "04a1"));

        tracker.Add(3, new Estimate { HasFloor = true, FloorLevel = 1, IsFloorCertain = true });

        Assert.Equal(2, tracker.Add(new Step(4, 0.7, 0, 0)).Level);
    }

    [Fact]
    public void The_site_may_choose_a_floors_scheme()
    {
        var site = Site with { Floors = [Site.Floors[0] with { Scheme = FloorScheme.Steps }, .. Site.Floors.Skip(1)] };

        Assert.Equal(Radios.Wifi, MapOf(Site).RadiosOf(new Context(0)));
        Assert.Equal(Radios.None, MapOf(site).RadiosOf(new Context(0)));
    }

    private static ContextMap MapOf(Site site) =>
        new(Scene.BuildingOf(site, Scene.Hall), Scene.Survey((0, RadioKind.Wifi), (1, RadioKind.Ble)));
}
