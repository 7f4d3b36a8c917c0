namespace Aed.Simulation.Body;

/// <summary>The device's place in the world. Doubles, because acceleration is a second difference of these.</summary>
internal readonly record struct Place(double XM, double YM, double HeightM)
{
    public Vector3 From(Place other) => new((float)(XM - other.XM), (float)(YM - other.YM), (float)(HeightM - other.HeightM));
}

/// <summary>The rigid link from the ankle to the device. Its own axes are forward, left, and up the shank.</summary>
internal sealed class Shank
{
    public const double GravityMps2 = 9.80665;

    private const double AnkleHeightM = 0.08;
    private const float CalfRadiusM = 0.055f;

    private readonly Quaternion _strap;
    private readonly Vector3 _ankleToSensorM;

    public Shank(Wearer wearer)
    {
        var aroundCalf = About(Vector3.UnitZ, wearer.StrapAngleDeg);
        _strap = aroundCalf * About(Vector3.UnitX, wearer.StrapTiltDeg);
        _ankleToSensorM = Vector3.Transform(new Vector3(CalfRadiusM, 0, (float)wearer.SensorAboveAnkleM), aroundCalf);
    }

    /// <summary>Turns sensor axes into world axes.</summary>
    public Quaternion SensorOrientation(in Pose pose) => Orientation(pose) * _strap;

    public Place SensorPlace(in Pose pose, out Quaternion sensorOrientation)
    {
        var orientation = Orientation(pose);
        var leverM = Vector3.Transform(_ankleToSensorM, orientation);
        sensorOrientation = orientation * _strap;
        return new Place(pose.XM + leverM.X, pose.YM + leverM.Y, pose.HeightM + pose.LiftM + AnkleHeightM + leverM.Z);
    }

    private static Quaternion Orientation(in Pose pose)
    {
        double headingDeg = double.RadiansToDegrees(pose.HeadingRad);
        return About(Vector3.UnitZ, headingDeg - (360 * Math.Round(headingDeg / 360)))
            * About(Vector3.UnitY, -pose.Tilt.PitchDeg)
            * About(Vector3.UnitX, pose.Tilt.RollDeg)
            * About(Vector3.UnitZ, pose.Tilt.TwistDeg);
    }

    private static Quaternion About(Vector3 axis, double angleDeg)
    {
        float halfRad = (float)(angleDeg * (Math.PI / 360));
        return new Quaternion(axis * MathF.Sin(halfRad), MathF.Cos(halfRad));
    }
}
