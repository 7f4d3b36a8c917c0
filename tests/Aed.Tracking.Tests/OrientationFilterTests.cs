using System.Numerics;
using Aed.Tracking.Motion;

namespace Aed.Tracking.Tests;

public class OrientationFilterTests
{
    private static readonly Vector3 Gravity = new(0, 0, 9.81f);
    private static readonly Vector3 EarthFieldUt = new(0, 20, -42);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(2.5, 0.4, -1)]
    [InlineData(-1, 3.1, 0.1)]
    public void Finds_any_resting_orientation(float yaw, float pitch, float roll)
    {
        var truth = Quaternion.CreateFromYawPitchRoll(yaw, pitch, roll);
        var toSensor = Quaternion.Inverse(truth);
        var filter = new OrientationFilter();

        Hold(filter, 1, Vector3.Transform(Gravity, toSensor), default, Vector3.Transform(EarthFieldUt, toSensor));

        Assert.InRange(DegreesBetween(truth, filter.Orientation), 0, 0.5);
    }

    [Fact]
    public void Learns_the_gyroscope_bias()
    {
        var biasRadps = new Vector3(0.01f, -0.008f, 0.012f);
        var filter = new OrientationFilter();

        Hold(filter, 30, Gravity, biasRadps, EarthFieldUt);

        Assert.InRange(Vector3.Distance(biasRadps, filter.GyroBiasRadps), 0, 0.001);
    }

    [Fact]
    public void Ignores_a_magnet_until_it_has_become_the_normal_field()
    {
        var filter = new OrientationFilter();
        Hold(filter, 5, Gravity, default, EarthFieldUt);

        Hold(filter, 5, Gravity, default, EarthFieldUt + new Vector3(35, 0, 0));
        Assert.True(filter.IsFieldDisturbed);
        Assert.InRange(DegreesBetween(Quaternion.Identity, filter.Orientation), 0, 0.5);

        Hold(filter, 10, Gravity, default, EarthFieldUt + new Vector3(35, 0, 0));
        Assert.False(filter.IsFieldDisturbed);
    }

    [Fact]
    public void Never_trusts_a_magnetometer_that_is_mostly_implausible()
    {
        var filter = new OrientationFilter();

        Hold(filter, 10, Gravity, default, 2 * EarthFieldUt);
        Hold(filter, 3, Gravity, default, EarthFieldUt);

        Assert.False(filter.HasNorth);
    }

    private static void Hold(OrientationFilter filter, int seconds, Vector3 forceMps2, Vector3 rateRadps, Vector3 fieldUt)
    {
        for (int sample = 0; sample < 50 * seconds; sample++)
        {
            filter.Add(0.02, forceMps2, rateRadps, fieldUt);
        }
    }

    private static double DegreesBetween(Quaternion a, Quaternion b) =>
        double.RadiansToDegrees(2 * Math.Acos(Math.Min(1, Math.Abs(Quaternion.Dot(a, b)))));
}
