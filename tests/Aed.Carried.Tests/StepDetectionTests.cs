using System.Numerics;
using Aed.Firmware.Estimation;
using Aed.Recordings;

namespace Aed.Carried.Tests;

public class StepDetectionTests
{
    [Theory]
    [InlineData(1.0, 0, 50)]
    [InlineData(1.8, 0, 25)]
    [InlineData(1.8, 0, 400)]
    [InlineData(2.9, 0, 50)]
    [InlineData(1.5, 0.7, 50)]
    [InlineData(1.8, 0.9, 50)]
    [InlineData(2.1, 0.7, 50)]
    public void Steps_are_counted_at_any_cadence_carry_and_rate(double cadenceHz, double limp, double rateHz)
    {
        PhoneWalk walk = new PhoneWalk { Limp = limp, RateHz = rateHz }.Stand(3).Walk(60, cadenceHz).Stand(3);

        Assert.InRange(Tracked.Of(walk, without: Without.Gyroscope).End.Steps, walk.Steps - 2, walk.Steps + 2);
    }

    [Fact]
    public void Jolts_and_elevators_are_not_steps()
    {
        PhoneWalk walk = new PhoneWalk().Stand(10).Elevator(10).Stand(20);
        IEnumerable<Sample> jolted = walk.Samples.Select(sample =>
            sample.TimeS % 4 < 0.1 ? sample with { AccelerationMps2 = sample.AccelerationMps2 + new Vector3(3) } : sample);

        Assert.Equal(0, Tracked.Of(jolted, new CarriedTracker("fused", null, null)).End.Steps);
    }

    [Fact]
    public void Walking_is_level_and_stopping_is_still()
    {
        PhoneWalk walk = new PhoneWalk().Stand(3).Walk(10);

        Assert.Equal(Activity.Level, Tracked.Of(walk).End.Activity);
        Assert.Equal(Activity.Still, Tracked.Of(walk.Stand(3)).End.Activity);
    }
}
