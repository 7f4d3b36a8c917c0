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

    private readonly ComplementaryFilter attitude = new();
    private readonly StartUpAlignment alignment;
    private readonly InertialHeight inertial;
    private readonly BarometricHeight barometer = new();
    private readonly TargetCompensation compensation = new();
    private readonly ClimbActivity climb = new();

    private float frameS;
    private int samples;
    private float sumAx, sumAy, sumAz, sumGx, sumGy, sumGz;
    private float sinceReportS;
    private int reportedStrides;

    private Method method;
    private bool hasHadBarometer;
    private float barometerDatumM;
    private int strides, updates;
    private float swingS;

    /// <summary>All the target errors so far (equation 10), which are added to the integrated height.</summary>
    private float correctionM;

    // Equation 11 needs the error at the swing's end, so the error of recent swings stands in for it.
    private float correctionBeforeM, usualErrorM;

    private float weatherSigmaM;

    /// <summary>Gathered since the barometer was last heard.</summary>
    private float unaidedSigmaM;

    public PaperEstimator()
    {
        alignment = new StartUpAlignment(attitude);
        inertial = new InertialHeight(attitude, alignment, Gait);
        Reset(Method.ConstantCompensation);
    }

    /// <summary>Starts again from height zero.</summary>
    public void Reset(Method selected)
    {
        method = selected;
        alignment.Reset();
        Gait.Reset();
        inertial.Reset();
        barometer.Reset();
        compensation.Reset(selected == Method.ConstantCompensation);
        climb.Reset();
        Activity = Activity.Still;
        HasBarometer = hasHadBarometer = false;
        strides = reportedStrides = updates = samples = 0;
        frameS = sumAx = sumAy = sumAz = sumGx = sumGy = sumGz = sinceReportS = 0;
        HeightM = barometerDatumM = swingS = correctionM = correctionBeforeM = usualErrorM = weatherSigmaM = unaidedSigmaM = 0;
        SigmaM = StartingSigmaM;
    }

    public void AddPressure(float pa) => barometer.AddPressure(pa);

    /// <summary>One raw IMU sample, in m/s² with gravity and rad/s. True about ten times a second, when there is news.</summary>
    public bool AddMotion(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (!(dtS > 0))
        {
            return false;
        }

        if ((dtS += frameS) < LeastFrameS)
        {
            frameS = dtS;
            samples++;
            sumAx += ax;
            sumAy += ay;
            sumAz += az;
            sumGx += gx;
            sumGy += gy;
            sumGz += gz;
            return false;
        }

        float share = 1f / (samples + 1);
        ax = (ax + sumAx) * share;
        ay = (ay + sumAy) * share;
        az = (az + sumAz) * share;
        gx = (gx + sumGx) * share;
        gy = (gy + sumGy) * share;
        gz = (gz + sumGz) * share;
        frameS = sumAx = sumAy = sumAz = sumGx = sumGy = sumGz = 0;
        samples = 0;
        if (!alignment.IsDone)
        {
            alignment.Add(dtS, ax, ay, az, gx, gy, gz);
        }

        float upwardMps2 = attitude.Add(dtS, ax, ay, az, gx, gy, gz) - alignment.GravityMps2;
        Gait.Add(dtS, 1 + upwardMps2 * (1 / Numeric.GravityMps2), gx, gy, gz);
        float heightBeforeM = inertial.HeightM;
        inertial.Add(dtS, upwardMps2, gx, gy, gz);
        if (inertial.Updates != updates)
        {
            updates = inertial.Updates;

            // The barometer has had the last word on this stance, so the update must not move the height again.
            correctionM += HasBarometer && method != Method.ComplementaryFilter ? heightBeforeM - inertial.HeightM : 0;
            unaidedSigmaM += method == Method.Barometer ? BlindSigmaMps : InertialSigmaPerStrideM;
        }

        return Advance(dtS, Gait.IsInStance);
    }

    /// <summary>Lets time pass while the IMU gives nothing. The barometer, if the method uses it, carries on alone.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        if (dtS > 0)
        {
            unaidedSigmaM += BlindSigmaMps * dtS;
            Advance(dtS, isInStance: true);
        }
    }

    private bool Advance(float dtS, bool isInStance)
    {
        barometer.Advance(dtS);
        HasBarometer = barometer.IsPresent;
        if (!HasBarometer || method == Method.ComplementaryFilter)
        {
            HeightM = method == Method.Barometer ? HeightM : inertial.HeightM + correctionM;
        }
        else
        {
            FollowBarometer(dtS, isInStance);
        }

        if ((sinceReportS += dtS) < ReportS)
        {
            return false;
        }

        SigmaM = StartingSigmaM + weatherSigmaM + unaidedSigmaM;
        Activity = climb.Add(sinceReportS, HeightM, Gait.Strides != reportedStrides);
        reportedStrides = Gait.Strides;
        sinceReportS = 0;
        return true;
    }

    private void FollowBarometer(float dtS, bool isInStance)
    {
        if (!hasHadBarometer)
        {
            // A barometer that starts late carries on from the height so far, and inherits its doubt.
            hasHadBarometer = true;
            barometerDatumM = HeightM;
            weatherSigmaM = unaidedSigmaM;
        }

        unaidedSigmaM = 0;
        float barometricM = barometer.HeightM + barometerDatumM;
        if (method == Method.Barometer)
        {
            HeightM += (barometricM - HeightM) * dtS / (dtS + BarometerAverageS);
            weatherSigmaM += WeatherSigmaMps * dtS;
            return;
        }

        barometricM -= barometer.DriftM;
        weatherSigmaM += barometer.IsDetrending && isInStance ? 0 : WeatherSigmaMps * dtS;
        if (Gait.Strides != strides)
        {
            BeginStance();
        }

        if (isInStance)
        {
            HeightM = compensation.Add(dtS, barometricM);
            correctionM = HeightM - inertial.HeightM;
            swingS = 0;
            return;
        }

        swingS = swingS < UsualSwingS ? swingS + dtS : swingS;
        float aboveM = inertial.HeightM + correctionM + usualErrorM * swingS / UsualSwingS - barometricM;
        HeightM = barometricM + (aboveM > MostDepartureM ? MostDepartureM : aboveM < -MostDepartureM ? -MostDepartureM : aboveM);
    }

    private void BeginStance()
    {
        strides = Gait.Strides;
        float errorM = Numeric.Clamp(correctionM - correctionBeforeM, -MostSwingErrorM, MostSwingErrorM);
        usualErrorM += ErrorLearningShare * (errorM - usualErrorM);
        correctionBeforeM = correctionM;
        compensation.BeginStance();
    }
}
