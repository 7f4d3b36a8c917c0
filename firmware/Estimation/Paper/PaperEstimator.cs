namespace Aed.Firmware.Estimation.Paper;

/// <summary>
/// The four methods of Zhao et al., "Estimation of Pedestrian Altitude Inside a Multi-Story Building" (IEEE Access 7, 2019),
/// in causal form. docs/paper-methods.md lists where they differ from the paper.
/// </summary>
internal sealed class PaperEstimator
{
    /// <summary>Samples are averaged into frames at least this long (pairs at 74 Hz), which the device can afford.</summary>
    private const float LeastFrameS = 0.022f;

    private const float ReportS = 0.1f;
    private const float BarometerAverageS = 0.3f;
    private const float ErrorLearningShare = 0.2f;
    private const float UsualSwingS = 0.7f;

    /// <summary>A larger error came from an elevator, not from the swing.</summary>
    private const float MostSwingErrorM = 0.3f;

    /// <summary>However integration fares, the height in a swing stays this near the barometer's.</summary>
    private const float MostDepartureM = 1;

    // One sigma. Integration's error is mostly a wearer's own bias, so it adds up in proportion, not as a square root.
    private const float StartingSigmaM = 0.3f;
    private const float WeatherSigmaMps = 5f / 3600;
    private const float InertialSigmaPerStrideM = 0.06f;
    private const float BlindSigmaMps = 0.3f;

    public readonly GaitPhaseDetector Gait = new();

    public float HeightM;

    public float SigmaM;

    public Activity Activity;

    /// <summary>False until the first pressure, and after three seconds without one.</summary>
    public bool HasBarometer;

    private readonly ComplementaryFilter _attitude = new();
    private readonly StartUpAlignment _alignment;
    private readonly InertialHeight _inertial;
    private readonly BarometricHeight _barometer = new();
    private readonly TargetCompensation _compensation = new();
    private readonly ClimbActivity _climb = new();

    private float _frameS;
    private int _samples;
    private float _sumAx, _sumAy, _sumAz, _sumGx, _sumGy, _sumGz;
    private float _sinceReportS;
    private int _reportedStrides;

    private Method _method;
    private bool _hasHadBarometer;
    private float _barometerDatumM;
    private int _strides, _updates;
    private float _swingS;

    /// <summary>All the target errors so far (equation 10), which are added to the integrated height.</summary>
    private float _correctionM;

    // Equation 11 needs the error at the swing's end, so the error of recent swings stands in for it.
    private float _correctionBeforeM, _usualErrorM;

    private float _weatherSigmaM;

    /// <summary>Gathered since the barometer was last heard.</summary>
    private float _unaidedSigmaM;

    public PaperEstimator()
    {
        _alignment = new StartUpAlignment(_attitude);
        _inertial = new InertialHeight(_attitude, _alignment, Gait);
        Reset(Method.ConstantCompensation);
    }

    /// <summary>Starts again from height zero.</summary>
    public void Reset(Method selected)
    {
        _method = selected;
        _alignment.Reset();
        Gait.Reset();
        _inertial.Reset();
        _barometer.Reset();
        _compensation.Reset(selected == Method.ConstantCompensation);
        _climb.Reset();
        Activity = Activity.Still;
        HasBarometer = _hasHadBarometer = false;
        _strides = _reportedStrides = _updates = _samples = 0;
        _frameS = _sumAx = _sumAy = _sumAz = _sumGx = _sumGy = _sumGz = _sinceReportS = 0;
        HeightM = _barometerDatumM = _swingS = _weatherSigmaM = _unaidedSigmaM = 0;
        _correctionM = _correctionBeforeM = _usualErrorM = 0;
        SigmaM = StartingSigmaM;
    }

    public void AddPressure(float pa) => _barometer.AddPressure(pa);

    /// <summary>One raw IMU sample, in m/s² with gravity and rad/s. True about ten times a second, when there is news.</summary>
    public bool AddMotion(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (!(dtS > 0))
        {
            return false;
        }

        if ((dtS += _frameS) < LeastFrameS)
        {
            _frameS = dtS;
            _samples++;
            _sumAx += ax;
            _sumAy += ay;
            _sumAz += az;
            _sumGx += gx;
            _sumGy += gy;
            _sumGz += gz;
            return false;
        }

        float share = 1f / (_samples + 1);
        ax = (ax + _sumAx) * share;
        ay = (ay + _sumAy) * share;
        az = (az + _sumAz) * share;
        gx = (gx + _sumGx) * share;
        gy = (gy + _sumGy) * share;
        gz = (gz + _sumGz) * share;
        _frameS = _sumAx = _sumAy = _sumAz = _sumGx = _sumGy = _sumGz = 0;
        _samples = 0;
        if (!_alignment.IsDone)
        {
            _alignment.Add(dtS, ax, ay, az, gx, gy, gz);
        }

        float upwardMps2 = _attitude.Add(dtS, ax, ay, az, gx, gy, gz) - _alignment.GravityMps2;
        Gait.Add(dtS, 1 + upwardMps2 * (1 / Numeric.GravityMps2), gx, gy, gz);
        float heightBeforeM = _inertial.HeightM;
        _inertial.Add(dtS, upwardMps2, gx, gy, gz);
        if (_inertial.Updates != _updates)
        {
            _updates = _inertial.Updates;

            // The barometer has had the last word on this stance, so the update must not move the height again.
            _correctionM += HasBarometer && _method != Method.ComplementaryFilter ? heightBeforeM - _inertial.HeightM : 0;
            _unaidedSigmaM += _method == Method.Barometer ? BlindSigmaMps : InertialSigmaPerStrideM;
        }

        return Advance(dtS, Gait.IsInStance);
    }

    /// <summary>Lets time pass while the IMU gives nothing. The barometer, if the method uses it, carries on alone.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        if (dtS > 0)
        {
            _unaidedSigmaM += BlindSigmaMps * dtS;
            Advance(dtS, isInStance: true);
        }
    }

    private bool Advance(float dtS, bool isInStance)
    {
        _barometer.Advance(dtS);
        HasBarometer = _barometer.IsPresent;
        if (!HasBarometer || _method == Method.ComplementaryFilter)
        {
            HeightM = _method == Method.Barometer ? HeightM : _inertial.HeightM + _correctionM;
        }
        else
        {
            FollowBarometer(dtS, isInStance);
        }

        if ((_sinceReportS += dtS) < ReportS)
        {
            return false;
        }

        SigmaM = StartingSigmaM + _weatherSigmaM + _unaidedSigmaM;
        Activity = _climb.Add(_sinceReportS, HeightM, Gait.Strides != _reportedStrides);
        _reportedStrides = Gait.Strides;
        _sinceReportS = 0;
        return true;
    }

    private void FollowBarometer(float dtS, bool isInStance)
    {
        if (!_hasHadBarometer)
        {
            // A barometer that starts late carries on from the height so far, and inherits its doubt.
            _hasHadBarometer = true;
            _barometerDatumM = HeightM;
            _weatherSigmaM = _unaidedSigmaM;
        }

        _unaidedSigmaM = 0;
        float barometricM = _barometer.HeightM + _barometerDatumM;
        if (_method == Method.Barometer)
        {
            HeightM += (barometricM - HeightM) * dtS / (dtS + BarometerAverageS);
            _weatherSigmaM += WeatherSigmaMps * dtS;
            return;
        }

        barometricM -= _barometer.DriftM;
        _weatherSigmaM += _barometer.IsDetrending && isInStance ? 0 : WeatherSigmaMps * dtS;
        if (Gait.Strides != _strides)
        {
            BeginStance();
        }

        if (isInStance)
        {
            HeightM = _compensation.Add(dtS, barometricM);
            _correctionM = HeightM - _inertial.HeightM;
            _swingS = 0;
            return;
        }

        _swingS = _swingS < UsualSwingS ? _swingS + dtS : _swingS;
        float aboveM = _inertial.HeightM + _correctionM + _usualErrorM * _swingS / UsualSwingS - barometricM;
        HeightM = barometricM + (aboveM > MostDepartureM ? MostDepartureM : aboveM < -MostDepartureM ? -MostDepartureM : aboveM);
    }

    private void BeginStance()
    {
        _strides = Gait.Strides;
        float errorM = Numeric.Clamp(_correctionM - _correctionBeforeM, -MostSwingErrorM, MostSwingErrorM);
        _usualErrorM += ErrorLearningShare * (errorM - _usualErrorM);
        _correctionBeforeM = _correctionM;
        _compensation.BeginStance();
    }
}
