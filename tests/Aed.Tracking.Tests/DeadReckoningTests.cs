using Aed.Tracking.Fusion;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Tests;

public class DeadReckoningTests
{
    [Theory]
    [InlineData("Fixes", 2, 0, 10)]
    [InlineData("Overwrite", 2, 1, 10)]
    [InlineData("Fixed", 2, 1, 5)]
    [InlineData("Adaptive", 2, 1, 3.8)]
    [InlineData("Adaptive", 10, 1, 7)]
    [InlineData("Adaptive", 600, 1, 10)]
    public void A_fix_pulls_by_the_method_and_the_time_since_the_last(
        string method, double fixTimeS, double steppedM, double pulledM)
    {
        var fusion = new DeadReckoning(Enum.Parse<FusionMethod>(method), headingRad: 0);
        Assert.Null(fusion.Position);
        fusion.Observe(new Fix(0, FixSource.Wifi, default, 4, Accuracy: 0.3));

        fusion.Move(new Step(1, LengthM: 1, TurnRad: 0));
        Assert.Equal(steppedM, fusion.Position.Value.At.XM, 0.001);

        fusion.Observe(new Fix(fixTimeS, FixSource.Wifi, new PlanPoint(0, 10), 4, Accuracy: 0.3));
        Assert.Equal(pulledM, fusion.Position.Value.At.YM, 0.001);
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(10, 1)]
    public void A_satellite_fix_pulls_by_its_stated_accuracy(double accuracyM, double pulledM)
    {
        var fusion = new DeadReckoning(FusionMethod.Adaptive, headingRad: 0);
        fusion.Observe(Fix.Exact(0, default));

        fusion.Observe(Fix.Gps(0, new PlanPoint(10, 0), accuracyM));

        Assert.Equal(pulledM, fusion.Position.Value.At.XM, 0.001);
    }

    [Fact]
    public void An_old_fix_is_carried_along_the_steps_taken_since()
    {
        var fusion = new DeadReckoning(FusionMethod.Overwrite, headingRad: 0);
        fusion.Move(new Step(1, LengthM: 1, TurnRad: 0, CompassRad: 0));
        fusion.Move(new Step(2, LengthM: 2, TurnRad: 0, CompassRad: 0));
        fusion.Move(new Step(3, LengthM: 3, TurnRad: Math.PI / 2, CompassRad: Math.PI / 2));

        fusion.Observe(new Fix(3, FixSource.Wifi, new PlanPoint(10, 10), 4, Accuracy: 0.3) { AgeS = 1.5 });

        Scene.AssertNear(12, 13, fusion.Position?.At, withinM: 0.01);
    }

    [Fact]
    public void An_arrival_brings_the_position_to_the_nearest_port()
    {
        var fusion = new DeadReckoning(FusionMethod.Adaptive, headingRad: 0);
        fusion.Observe(Fix.Exact(0, default));

        fusion.Arrive(
            new Arrival(FloorLayout.Open, [new(ConnectorKind.Stairs, new(-30, 0), 2), new(ConnectorKind.Stairs, new(10, 0), 2)]));

        Scene.AssertNear(10, 0, fusion.Position?.At, withinM: 2.01);
    }
}
