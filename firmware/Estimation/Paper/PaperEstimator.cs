namespace Aed.Firmware.Estimation.Paper;

/// <summary>
/// The four methods of Zhao et al., "Estimation of Pedestrian Altitude Inside a Multi-Story Building" (IEEE Access 7, 2019),
/// in causal form. docs/paper-methods.md lists where they differ from the paper.
/// </summary>
internal sealed class PaperEstimator
{
    private const float BarometerAverageS = 0.3f;
    private const float ErrorLearningShare = 0.2f;
    private const float UsualSwingS = 0.7f;

    /// <summary>A larger error came from an elevator, not from the swing.</summary>
    private const float MostSwingErrorM = 0.3f;

    /// <summary>However integration fares, the height in a swing stays this near the barometer's.</summary>
    private const float MostSwingDepartureM = 1;

    // One sigma. Integration's error is mostly a wearer's own bias, so it adds up in proportion, not as a square root.
    private const float StartingSigmaM = 0.3f;
    private const float WeatherSigmaMps = 5f / 3600;
    private const float InertialSigmaPerStrideM = 0.06f;
    private const float BlindSigmaMps = 0.3f;

    public readonly GaitPhaseDetector Gait = new();

    public float HeightM;

    public float SigmaM;

    private readonly ComplementaryFilter attitude = new();
    private readonly StartUpAlignment alignment;
    private readonly InertialHeight inertial;
    private readonly BarometricHeight barometer = new();
    private readonly TargetCompensation compensation = new();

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
        hasHadBarometer = false;
        strides = updates = 0;
        HeightM = barometerDatumM = swingS = correctionM = correctionBeforeM = usualErrorM = weatherSigmaM = unaidedSigmaM = 0;
        SigmaM = StartingSigmaM;
    }

    public void AddPressure(float pa) => barometer.AddPressure(pa);

    /// <summary>One raw IMU sample, in m/s² with gravity and rad/s. The gyro's bias is found here.</summary>
    public void AddMotion(float dtS, float ax, float ay, float az, float gx, float gy, float gz)
    {
        if (!(dtS > 0))
        {
            return;
        }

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
            correctionM = barometer.IsPresent ? correctionM + heightBeforeM - inertial.HeightM : correctionM;
            unaidedSigmaM += method == Method.Barometer ? BlindSigmaMps : InertialSigmaPerStrideM;
        }

        Publish(dtS, Gait.IsInStance);
    }

    /// <summary>Lets time pass while the IMU gives nothing. The barometer, if the method uses it, carries on alone.</summary>
    public void AdvanceWithoutMotion(float dtS)
    {
        if (dtS > 0)
        {
            unaidedSigmaM += BlindSigmaMps * dtS;
            Publish(dtS, isInStance: true);
        }
    }

    private void Publish(float dtS, bool isInStance)
    {
        if (method != Method.ComplementaryFilter)
        {
            barometer.Advance(dtS);
        }

        if (!barometer.IsPresent)
        {
            HeightM = method == Method.Barometer ? HeightM : inertial.HeightM + correctionM;
            SigmaM = StartingSigmaM + weatherSigmaM + unaidedSigmaM;
            return;
        }

        if (!hasHadBarometer)
        {
            // A barometer that starts late carries on from the height so far, and inherits its doubt.
            hasHadBarometer = true;
            barometerDatumM = HeightM;
            weatherSigmaM = unaidedSigmaM;
        }

        unaidedSigmaM = 0;
        if (method == Method.Barometer)
        {
            HeightM += (barometer.HeightM + barometerDatumM - HeightM) * dtS / (dtS + BarometerAverageS);
            weatherSigmaM += WeatherSigmaMps * dtS;
        }
        else
        {
            Compensate(dtS, isInStance, barometer.HeightM + barometerDatumM - barometer.DriftM);
            weatherSigmaM += barometer.IsDetrending && isInStance ? 0 : WeatherSigmaMps * dtS;
        }

        SigmaM = StartingSigmaM + weatherSigmaM;
    }

    private void Compensate(float dtS, bool isInStance, float barometricM)
    {
        if (Gait.Strides != strides)
        {
            strides = Gait.Strides;
            float errorM = Numeric.Clamp(correctionM - correctionBeforeM, -MostSwingErrorM, MostSwingErrorM);
            usualErrorM += ErrorLearningShare * (errorM - usualErrorM);
            correctionBeforeM = correctionM;
            compensation.BeginStance();
        }

        if (isInStance)
        {
            HeightM = compensation.Add(dtS, barometricM);
            correctionM = HeightM - inertial.HeightM;
            swingS = 0;
        }
        else
        {
            swingS = swingS < UsualSwingS ? swingS + dtS : swingS;
            float swingM = inertial.HeightM + correctionM + usualErrorM * swingS / UsualSwingS;
            HeightM = Numeric.Clamp(swingM, barometricM - MostSwingDepartureM, barometricM + MostSwingDepartureM);
        }
    }
}
