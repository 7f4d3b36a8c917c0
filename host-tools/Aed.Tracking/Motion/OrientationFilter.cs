using System.Numerics;

namespace Aed.Tracking.Motion;

/// <summary>
/// Zhang's error-state Kalman filter: the gyroscope carries the orientation, while gravity and the undisturbed
/// magnetic field correct it and the gyroscope's bias. Noises are densities, so any sample rate behaves alike.
/// </summary>
internal sealed class OrientationFilter
{
    public const float GravityMps2 = 9.80665f;

    private const double GyroNoiseRadPerRootS = 0.002;
    private const double GyroScaleNoiseRootS = 0.002;
    private const double TiltNoiseRadRootS = 0.02;
    private const double CompassNoiseRadRootS = 0.15;
    private const double DisturbedCompassNoiseRadRootS = 0.6;
    private const double RestBiasNoiseRadPerRootS = 0.002;
    private const double GravitySmoothingS = 1;
    private const double RestRateRadps = 0.03;
    private const double RestAccelerationMps2 = 0.4;
    private const double RestDelayS = 1.5;

    private readonly OrientationErrors _errors = new();
    private readonly MagneticReference _magneticReference = new();
    private Vector3 _smoothWorldForceMps2;
    private double _ageS;
    private double _restS;
    private double _sinceFieldS;

    /// <summary>From the sensor's axes to east, north, up.</summary>
    public Quaternion Orientation { get; private set; } = Quaternion.Identity;

    public Vector3 GyroBiasRadps { get; private set; }

    /// <summary>False until the compass is first trusted; north is arbitrary until then.</summary>
    public bool HasNorth { get; private set; }

    public bool IsFieldDisturbed { get; private set; }

    /// <param name="dtS">Since the sample before; positive.</param>
    public void Add(double dtS, Vector3 accelerationMps2, Vector3 rateRadps, Vector3? fieldUt)
    {
        if (_ageS == 0)
        {
            Orientation = Levelling(accelerationMps2);
        }

        _ageS += dtS;
        _sinceFieldS += dtS;
        var trueRateRadps = rateRadps - GyroBiasRadps;
        Orientation = Quaternion.Normalize(Orientation * Rotation(trueRateRadps * (float)dtS));
        _errors.Predict(dtS, Orientation, GyroNoiseRadPerRootS + GyroScaleNoiseRootS * trueRateRadps.Length());

        var worldForceMps2 = Vector3.Transform(accelerationMps2, Orientation);
        ObserveGravity(dtS, worldForceMps2);
        ObserveRest(dtS, worldForceMps2, trueRateRadps);
        if (fieldUt is { } field)
        {
            ObserveField(Vector3.Transform(field, Orientation));
        }

        var (angleRad, biasRadps) = _errors.Take();
        TurnWorld(angleRad);
        GyroBiasRadps += biasRadps;
    }

    private static Quaternion Rotation(Vector3 angleRad)
    {
        float sizeRad = angleRad.Length();
        return sizeRad > 0 ? Quaternion.CreateFromAxisAngle(angleRad / sizeRad, sizeRad) : Quaternion.Identity;
    }

    private static Quaternion Levelling(Vector3 up)
    {
        var axis = Vector3.Cross(up, Vector3.UnitZ);
        float tiltRad = MathF.Atan2(axis.Length(), up.Z);
        return Rotation((axis.Length() > 0 ? Vector3.Normalize(axis) : Vector3.UnitX) * tiltRad);
    }

    /// <summary>
    /// The paper waits for stillness, which a walker never offers. Averaged in the world's frame, movement cancels.
    /// </summary>
    private void ObserveGravity(double dtS, Vector3 worldForceMps2)
    {
        float share = (float)Math.Min(1, dtS / Math.Min(_ageS, GravitySmoothingS));
        _smoothWorldForceMps2 = Vector3.Lerp(_smoothWorldForceMps2, worldForceMps2, share);
        double variance = TiltNoiseRadRootS * TiltNoiseRadRootS / dtS;
        _errors.Observe(OrientationErrors.AboutEast, _smoothWorldForceMps2.Y / GravityMps2, variance);
        _errors.Observe(OrientationErrors.AboutNorth, -_smoothWorldForceMps2.X / GravityMps2, variance);
    }

    private void ObserveRest(double dtS, Vector3 worldForceMps2, Vector3 rateRadps)
    {
        bool isQuiet = rateRadps.Length() < RestRateRadps
            && Vector3.Distance(worldForceMps2, _smoothWorldForceMps2) < RestAccelerationMps2;
        _restS = isQuiet ? _restS + dtS : 0;
        if (_restS < RestDelayS)
        {
            return;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            _errors.Observe(
                OrientationErrors.FirstBias + axis, rateRadps[axis], RestBiasNoiseRadPerRootS * RestBiasNoiseRadPerRootS / dtS);
        }
    }

    private void ObserveField(Vector3 worldFieldUt)
    {
        double dtS = Math.Min(_sinceFieldS, 1);
        _sinceFieldS = 0;
        double? deviation = _magneticReference.Judge(dtS, worldFieldUt);
        IsFieldDisturbed = deviation is null;
        if (deviation is null)
        {
            return;
        }

        double headingErrorRad = Math.Atan2(worldFieldUt.X, worldFieldUt.Y);
        if (!HasNorth)
        {
            HasNorth = true;
            TurnWorld(Vector3.UnitZ * (float)headingErrorRad);
            return;
        }

        double noise = double.Lerp(CompassNoiseRadRootS, DisturbedCompassNoiseRadRootS, deviation.Value);
        _errors.Observe(OrientationErrors.AboutUp, headingErrorRad, noise * noise / dtS);
    }

    private void TurnWorld(Vector3 angleRad)
    {
        var turn = Rotation(angleRad);
        Orientation = turn * Orientation;
        _smoothWorldForceMps2 = Vector3.Transform(_smoothWorldForceMps2, turn);
    }
}
