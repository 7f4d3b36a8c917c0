using System.Numerics;

namespace Aed.Tracking.Motion;

/// <summary>Learns the local field's strength and dip, and says how far a reading strays from them.</summary>
internal sealed class MagneticReference
{
    private const double WeakestEarthFieldUt = 20;
    private const double StrongestEarthFieldUt = 70;

    /// <summary>A reading this far from the reference, as a share of its strength, is disturbed.</summary>
    private const double DisturbedShare = 0.3;

    /// <summary>A field that stays different for this long is the new normal.</summary>
    private const double RecoveryS = 10;
    private const double MemoryS = 30;

    private Vector2 _horizontalAndUpUt;
    private double _learnedS;
    private double _disturbedS;
    private double _earthLikeBalanceS;

    /// <summary>0 for the usual field, rising to 1 at the edge of a disturbance; null for a reading to ignore.</summary>
    public double? Judge(double dtS, Vector3 worldFieldUt)
    {
        var reading = new Vector2(float.Hypot(worldFieldUt.X, worldFieldUt.Y), worldFieldUt.Z);
        bool isEarthLike = reading.Length() > WeakestEarthFieldUt && reading.Length() < StrongestEarthFieldUt;

        // An uncalibrated magnetometer passes through plausible strengths now and then, so most readings must be plausible.
        _earthLikeBalanceS = Math.Clamp(_earthLikeBalanceS + (isEarthLike ? dtS : -dtS), -MemoryS, MemoryS);
        if (!isEarthLike || _earthLikeBalanceS < 0)
        {
            return null;
        }

        if (_learnedS == 0 || _disturbedS > RecoveryS)
        {
            _horizontalAndUpUt = reading;
            _learnedS = 0;
        }

        double deviation = Vector2.Distance(reading, _horizontalAndUpUt) / _horizontalAndUpUt.Length() / DisturbedShare;
        if (deviation > 1)
        {
            _disturbedS += dtS;
            return null;
        }

        _disturbedS = 0;
        _learnedS = Math.Min(_learnedS + dtS, MemoryS);
        _horizontalAndUpUt = Vector2.Lerp(_horizontalAndUpUt, reading, (float)(dtS / _learnedS));
        return deviation;
    }
}
