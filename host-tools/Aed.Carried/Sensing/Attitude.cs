using System.Numerics;

namespace Aed.Carried.Sensing;

/// <summary>
/// Follows the up direction in the phone's axes, and its heading. The gyroscope carries two running means of the acceleration
/// along as the phone turns; the body's own accelerations average out of them and leave gravity.
/// </summary>
internal sealed class Attitude
{
    private const float AveragingS = 1.5f;
    private const float LeastLength = 1e-3f;

    private Vector3 _meanMps2, _gravityMps2;
    private float _ageS;
    private double _headingRad;
    private double? _compassRad;

    public Vector3 Up { get; private set; } = Vector3.UnitZ;

    public double? HeadingRad { get; private set; }

    /// <summary>Forgets the up direction, after a gap.</summary>
    public void Restart() => _ageS = 0;

    public void Add(float dtS, Vector3 accelerationMps2, Vector3? angularRateRadps)
    {
        if (angularRateRadps is { } rateRadps)
        {
            Vector3 turnRad = rateRadps * dtS;
            var inverseTurn = Quaternion.Normalize(new Quaternion(-0.5f * turnRad, 1));
            _meanMps2 = Vector3.Transform(_meanMps2, inverseTurn);
            _gravityMps2 = Vector3.Transform(_gravityMps2, inverseTurn);
            HeadingRad = _headingRad += Vector3.Dot(turnRad, Up);
        }

        // A short memory at first, so that one jolted sample does not set the direction for seconds.
        _ageS = Math.Min(_ageS + dtS, 2 * AveragingS);
        float gain = Math.Min(1, 2 * dtS / _ageS);
        _meanMps2 = Vector3.Lerp(_meanMps2, accelerationMps2, gain);
        _gravityMps2 = Vector3.Lerp(_gravityMps2, _meanMps2, gain);
        if (_gravityMps2.Length() is > LeastLength and var length)
        {
            Up = _gravityMps2 / length;
        }
    }

    /// <summary>Turns the heading by the compass. For phones with no gyroscope: steel disturbs it indoors.</summary>
    public void AddMagneticField(Vector3 fieldUt)
    {
        if (_ageS < AveragingS)
        {
            return;
        }

        // Any axis fixed in the phone will do as its nose, if it is far from vertical.
        Vector3 nose = Math.Abs(Up.X) < 0.9f ? Vector3.UnitX : Vector3.UnitY;
        Vector3 west = Vector3.Cross(Up, fieldUt);
        double compassRad = Math.Atan2(Vector3.Dot(nose, west), Vector3.Dot(nose, Vector3.Cross(west, Up)));
        HeadingRad = _headingRad += Math.IEEERemainder(compassRad - (_compassRad ?? compassRad), Math.Tau);
        _compassRad = compassRad;
    }
}
