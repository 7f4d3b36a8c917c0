namespace Aed.Firmware.Estimation.Gait;

/// <summary>
/// The turn from one stride's direction of travel to the next. The gyro gives it; the magnetic field, while its strength
/// and dip are as usual, slowly takes out the gyro's drift.
/// </summary>
internal sealed class HeadingTracker
{
    /// <summary>A shorter stride shows too little of where it was going, so the turn waits for a longer one.</summary>
    private const float LeastLengthM = 0.2f;

    private const float CorrectionS = 20;
    private const float ReferenceS = 60;
    private const float LeastHorizontalUt = 5;

    /// <summary>A field this far from the usual one is disturbed.</summary>
    private const float ToleranceUt = 6;

    /// <summary>A field that has been different for this long is the new usual one.</summary>
    private const float LongestRejectionS = 60;

    /// <summary>The most that one reading may disagree by, for a disturbance that only turns the field.</summary>
    private const float MostErrorRad = 0.3f;

    /// <summary>One reading is taken for each stance.</summary>
    public bool WantsField = true;

    private float _sinceFieldS;
    private float _acceptedS, _rejectedS;
    private float _usualHorizontalUt, _usualUpUt;
    private float _northRad;
    private float _correctionRad;
    private float _lastHeadingRad;
    private bool _hasHeading;

    public void Elapse(float spanS)
    {
        _sinceFieldS += spanS;
        WantsField = _sinceFieldS > 0.5f;
    }

    /// <summary>Anticlockwise, since the last stride.</summary>
    public float TurnRad(StrideShape stride)
    {
        if (stride.LengthM < LeastLengthM)
        {
            return 0;
        }

        float headingRad = Numeric.WrapRad(Numeric.Atan2(stride.ForwardY, stride.ForwardX) + _correctionRad);
        float turnRad = _hasHeading ? Numeric.WrapRad(headingRad - _lastHeadingRad) : 0;
        _lastHeadingRad = headingRad;
        _hasHeading = true;
        return turnRad;
    }

    /// <summary>Takes the field in the sensor's axes.</summary>
    public void AddField(Strapdown attitude, float x, float y, float z)
    {
        float qw = attitude.Qw, qx = attitude.Qx, qy = attitude.Qy, qz = attitude.Qz;
        float tx = 2 * (qy * z - qz * y), ty = 2 * (qz * x - qx * z), tz = 2 * (qx * y - qy * x);
        float worldX = x + qw * tx + qy * tz - qz * ty;
        float worldY = y + qw * ty + qz * tx - qx * tz;
        float upUt = z + qw * tz + qx * ty - qy * tx;
        float horizontalUt = Numeric.Sqrt(worldX * worldX + worldY * worldY);
        float stepS = _sinceFieldS < 2 ? _sinceFieldS : 2;
        _sinceFieldS = 0;
        WantsField = false;
        if (horizontalUt < LeastHorizontalUt || stepS == 0)
        {
            return;
        }

        float horizontalChangeUt = horizontalUt - _usualHorizontalUt, upChangeUt = upUt - _usualUpUt;
        if (_acceptedS > 0 && horizontalChangeUt * horizontalChangeUt + upChangeUt * upChangeUt > ToleranceUt * ToleranceUt)
        {
            // A reference that was only just learnt is the likelier one to be wrong.
            _rejectedS += stepS;
            _acceptedS = _rejectedS > _acceptedS || _rejectedS > LongestRejectionS ? 0 : _acceptedS;
            return;
        }

        _rejectedS = 0;
        _acceptedS += _acceptedS < ReferenceS ? stepS : 0;
        float share = stepS / _acceptedS;
        _usualHorizontalUt += share * horizontalChangeUt;
        _usualUpUt += share * upChangeUt;

        float errorRad = Numeric.WrapRad(Numeric.Atan2(worldY, worldX) + _correctionRad - _northRad);
        if (_acceptedS < CorrectionS)
        {
            _northRad = Numeric.WrapRad(_northRad + share * errorRad);
        }
        else
        {
            _correctionRad =
                Numeric.WrapRad(_correctionRad - Numeric.Clamp(errorRad, -MostErrorRad, MostErrorRad) * stepS / CorrectionS);
        }
    }
}
