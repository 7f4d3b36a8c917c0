using Aed.Carried.Sensing;
using Aed.Common;
using Aed.Recordings;

namespace Aed.Carried.Tests;

public class CarriedTrackerTests
{
    public static TheoryData<string> Methods => [.. CarriedTracker.Methods];

    [Fact]
    public void An_unknown_method_or_floor_is_named_with_the_choices()
    {
        var method = Assert.Throws<UserException>(() => new CarriedTracker("cf", null, null));
        var floor = Assert.Throws<UserException>(() => new CarriedTracker("fused", Tracked.Tower(), 12));

        Assert.Contains("fused, barometer", method.Message);
        Assert.Contains("no level 12", floor.Message);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Damaged_recordings_give_finite_estimates(string method)
    {
        float[] wild = [float.NaN, float.PositiveInfinity, 0, 1e30f, -400, 90];
        double[] jumpsS = [0, -1, 0.7, 4, 1e6];
        var random = new Random(1);
        var tracker = new CarriedTracker(method, Tracked.Tower(), 3);
        double shiftS = 0;
        var without = Without.Nothing;
        foreach (Sample clean in new PhoneWalk().Walk(10).Stairs(8, 1.7).Stand(5).Elevator(-10).Escalator(8).Walk(20).Samples)
        {
            float value = wild[random.Next(wild.Length)];
            shiftS += random.Next(500) == 0 ? jumpsS[random.Next(jumpsS.Length)] : 0;
            without = random.Next(300) == 0 ? (Without)random.Next(16) : without;
            Sample sample = random.Next(100) == 0 ? new Sample(0, new(value), new(value), new(value), value) : clean;

            tracker.Add(Tracked.Strip(sample with { TimeS = clean.TimeS + shiftS }, without));

            Assert.True(float.IsFinite(tracker.Estimate.HeightM) && float.IsFinite(tracker.Estimate.SigmaM));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_long_level_walk_allocates_nothing(string method)
    {
        List<Sample> samples = new PhoneWalk { RateHz = 25 }.Walk(120).Samples;
        var tracker = new CarriedTracker(method, Tracked.Tower(), 3);
        long bytesHalfWay = 0;
        for (int i = 0; i < samples.Count; i++)
        {
            bytesHalfWay = i == samples.Count / 2 ? GC.GetAllocatedBytesForCurrentThread() : bytesHalfWay;
            tracker.Add(samples[i]);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - bytesHalfWay, 0, 1000);
    }

    [Theory]
    [InlineData(Without.Compass)]
    [InlineData(Without.Gyroscope)]
    public void Heading_follows_turns_by_gyroscope_or_compass(Without without)
    {
        Motion? motion = null;
        var sensors = new Sensors(moment => motion = moment.Motion);
        PhoneWalk walk = new PhoneWalk().Walk(5).Walk(6, turnRad: 7).Walk(2);

        walk.Samples.ForEach(sample => sensors.Add(Tracked.Strip(sample, without)));

        Assert.Equal(7, motion.Value.HeadingRad.Value, 0.1);
    }
}
