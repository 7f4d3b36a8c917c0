using Aed.Firmware.Estimation;

namespace Aed.Tracking.Tests;

public class WearerTrackerTests
{
    private readonly WearerTracker _tracker = new(Scene.BuildingOf(
        Scene.SiteOf(3) with { Connectors = [new Connector(ConnectorKind.Stairs, [0, 1, 2], new PlanPoint(29, 17))] },
        Scene.Elbow));

    private readonly long _number;

    public WearerTrackerTests()
    {
        _tracker.SetFloor(0, isCertain: true, Activity.Level);
        foreach (var (step, _) in Scene.Walk(hasCompass: false, (2, 1), (29, 1), (29, 15)))
        {
            _tracker.AddStride(boot: 1, ++_number, step.LengthM, step.TurnRad);
        }
    }

    [Fact]
    public void Repeated_and_impossible_strides_change_nothing()
    {
        var before = _tracker.Position;

        _tracker.AddStride(1, _number, 1.4, 0);
        _tracker.AddStride(1, _number + 1, double.NaN, 0);

        Scene.AssertNear(29, 15, before?.At, withinM: 2);
        Assert.Equal(before, _tracker.Position);
    }

    [Fact]
    public void Missed_strides_widen_the_circle()
    {
        double beforeM = _tracker.Position.Value.SigmaM;

        _tracker.AddStride(1, _number + 4, 0.1, 0);

        Assert.True(_tracker.Position.Value.SigmaM > 1.5 * beforeM);
    }

    [Theory]
    [InlineData(1, 500)]
    [InlineData(2, 1)]
    public void A_long_gap_or_a_reboot_voids_the_position(int boot, long number)
    {
        _tracker.AddStride(boot, number, 0.7, 0);

        Assert.Null(_tracker.Position);
    }

    [Fact]
    public void Floors_that_are_only_passed_are_not_entered()
    {
        _tracker.SetFloor(1, isCertain: false, Activity.StairsUp);
        _tracker.SetFloor(1, isCertain: false, Activity.Level);
        Assert.Equal(0, _tracker.Level);

        _tracker.SetFloor(2, isCertain: true, Activity.Level);
        Assert.Equal(2, _tracker.Level);
        Scene.AssertNear(29, 17, _tracker.Position?.At, withinM: 4);
    }

    [Fact]
    public void A_corrected_floor_starts_the_search_again()
    {
        _tracker.SetFloor(1, isCertain: true, Activity.Still);

        Assert.Equal(1, _tracker.Level);
        Assert.Null(_tracker.Position);
    }

    [Fact]
    public void Stairs_that_led_nowhere_do_not_explain_a_later_correction()
    {
        _tracker.SetFloor(0, isCertain: false, Activity.StairsUp);
        _tracker.SetFloor(0, isCertain: true, Activity.Level);

        _tracker.SetFloor(1, isCertain: true, Activity.Still);

        Assert.Null(_tracker.Position);
    }

    [Fact]
    public void An_unanchored_wearer_has_no_position()
    {
        _tracker.SetFloor(null, isCertain: false, Activity.Level);

        Assert.Null(_tracker.Position);
    }
}
