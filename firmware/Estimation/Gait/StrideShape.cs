namespace Aed.Firmware.Estimation.Gait;

/// <summary>
/// Rebuilds the path of one swing, and describes it in the vertical plane of travel. Nothing here depends on the leg, the
/// strap or the sample rate. Pitch is relative to the stance before, and positive as the foot swings forward.
/// </summary>
internal sealed class StrideShape
{
    /// <summary>The path is sampled where the leg has covered 10, 30, 50, 70 and 90% of the stride.</summary>
    private const int Stations = 5;

    // Features are grouped by kind: travel, then angles and their rates, then heights, then the rest.
    public const int FirstAngle = 2;
    public const int FirstHeight = StationPitches + 2 * Stations;
    public const int FirstOther = StationHeights + Stations;
    public const int FeatureCount = FirstOther + 2;
    private const int StationPitches = FirstAngle + 8, StationRates = StationPitches + Stations, StationHeights = FirstHeight + 5;

    /// <summary>A longer stride is a full one: not a shuffle, a turn on the spot or an ordinary stair.</summary>
    public const float WalkingLengthM = 0.85f;

    /// <summary>The jolt that a second of smooth motion is worth: it spreads part of the error evenly.</summary>
    private const float DriftJoltPerS = 0.15f;

    /// <summary>Above this jolt, the horizontal error says more about the heel strike than about tilt.</summary>
    private const float RoughJolt = 0.2f;

    private const float StanceLeanRad = 0.3f, LevelLeanRad = 0.08f;
    private const float LeastLengthM = 0.15f, LeastRiseM = 0.08f, LeastSwingRad = 0.45f;
    private const float WalkingPitchRad = 0.3f;
    private const int UsualRiseStrides = 100;

    public readonly float[] Features = new float[FeatureCount];

    public readonly Roughness Roughness = new();

    public float LengthM;
    public float RiseM;

    /// <summary>The rise if the stride began on level ground, where the shank stands straighter than on stairs.</summary>
    public float RiseFromLevelM;

    /// <summary>The direction of travel in the world frame, as a unit vector.</summary>
    public float ForwardX = 1, ForwardY;

    /// <summary>The vertical velocity that had to be removed: a measure of how far the rise can be trusted.</summary>
    public float ErrorZMps;

    /// <summary>False for a swing too small to be a step, such as straightening the knee.</summary>
    public bool IsStride;

    /// <summary>What this sensor on this leg reads for a full walking stride, nearly all of which are level.</summary>
    public float UsualRiseM;

    /// <summary>How much of the horizontal error to blame on tilt. The rest was a heel strike that the sampling missed.</summary>
    public float TiltShare;

    private float _errorXMps, _errorYMps;
    private float _totalJolt;
    private int _walkingStrides;
    private float _usualLengthM = 1;

    public void Measure(FrameHistory frames, int start, int end, float spanS)
    {
        _errorXMps = frames.VelocityXMps[end] - LegTracker.LeverM * frames.RateYRadps[end];
        _errorYMps = frames.VelocityYMps[end] + LegTracker.LeverM * frames.RateXRadps[end];
        ErrorZMps = frames.VelocityZMps[end];
        MeasureTravel(frames, start, end, spanS);
        Describe(frames, start, end, spanS);
    }

    private void MeasureTravel(FrameHistory frames, int start, int end, float spanS)
    {
        float x = -0.5f * _errorXMps * spanS, y = -0.5f * _errorYMps * spanS, jolt = 0;
        for (int frame = start; frame != end;)
        {
            frame = (frame + 1) & FrameHistory.Mask;
            float frameS = frames.DurationS[frame];
            x += frames.VelocityXMps[frame] * frameS;
            y += frames.VelocityYMps[frame] * frameS;
            jolt += frames.Jolt[frame];
        }

        _totalJolt = jolt + DriftJoltPerS * spanS;
        TiltShare = 0.2f + 0.6f / (1 + jolt / RoughJolt);
        LengthM = Numeric.Sqrt(x * x + y * y);
        if (LengthM > 0)
        {
            ForwardX = x / LengthM;
            ForwardY = y / LengthM;
        }
    }

    private void Describe(FrameHistory frames, int start, int end, float spanS)
    {
        float[] features = Features, durationsS = frames.DurationS, upMps = frames.VelocityZMps;
        float forwardX = ForwardX, forwardY = ForwardY;
        float driftMps2 = (_errorXMps * forwardX + _errorYMps * forwardY) / spanS;

        // Tilt shows as drift along the path, and leaks the same share of forward speed into the vertical.
        float tiltRad = TiltShare * driftMps2 / Numeric.GravityMps2;

        // Vertical error arises mostly at the heel strike, so it is removed where the jolts were, not evenly.
        float errorPerJolt = ErrorZMps / _totalJolt;

        float timeS = 0, errorZ = 0, travel = 0, height = 0, pitch = 0, rate = 0, rawHeight = 0, pitchArea = 0;
        float highest = 0, lowest = 0, mostPitch = 0, leastPitch = 0, mostRate = 0, leastRate = 0, fastest = 0;
        float stationM = 0.5f * LengthM / Stations, firstStationS = 0, lastStationS = 0;
        int station = 0;
        for (int frame = start; frame != end;)
        {
            frame = (frame + 1) & FrameHistory.Mask;
            float frameS = durationsS[frame];
            float gained = (frames.Jolt[frame] + DriftJoltPerS * frameS) * errorPerJolt;
            timeS += frameS;
            float speed = frames.VelocityXMps[frame] * forwardX + frames.VelocityYMps[frame] * forwardY - driftMps2 * timeS;
            float climb = upMps[frame] - errorZ - 0.5f * gained + tiltRad * speed;
            errorZ += gained;
            rate = frames.RateXRadps[frame] * forwardY - frames.RateYRadps[frame] * forwardX;
            rawHeight += upMps[frame] * frameS;
            travel += speed * frameS;
            height += climb * frameS;
            pitch += rate * frameS;
            pitchArea += pitch * frameS;

            if (height > highest)
            {
                highest = height;
            }
            else if (height < lowest)
            {
                lowest = height;
            }

            if (pitch > mostPitch)
            {
                mostPitch = pitch;
            }
            else if (pitch < leastPitch)
            {
                leastPitch = pitch;
            }

            if (rate > mostRate)
            {
                mostRate = rate;
            }
            else if (rate < leastRate)
            {
                leastRate = rate;
            }

            fastest = speed > fastest ? speed : fastest;

            while ((travel >= stationM || frame == end) && station < Stations)
            {
                float pastS = speed > 0 && travel >= stationM ? (travel - stationM) / speed : 0;
                firstStationS = station == 0 ? timeS - pastS : firstStationS;
                lastStationS = timeS - pastS;
                features[StationHeights + station] = height - climb * pastS;
                features[StationPitches + station] = pitch - rate * pastS;
                features[StationRates + station++] = rate;
                stationM += LengthM / Stations;
            }
        }

        // The calf itself sinks in stance as the leaning shank turns about the ankle, and that is not error.
        float firstRate = frames.RateXRadps[start] * forwardY - frames.RateYRadps[start] * forwardX;
        height += 0.5f * (firstRate + rate) * LegTracker.LeverM * StanceLeanRad * spanS;
        RiseM = height;
        RiseFromLevelM = height - 0.5f * firstRate * LegTracker.LeverM * (StanceLeanRad - LevelLeanRad) * spanS;
        IsStride = LengthM > LeastLengthM || height > LeastRiseM || height < -LeastRiseM
            || mostPitch - leastPitch > LeastSwingRad;
        if (LengthM > WalkingLengthM && mostPitch > WalkingPitchRad)
        {
            _walkingStrides += _walkingStrides < UsualRiseStrides ? 1 : 0;
            UsualRiseM += (height - UsualRiseM) / _walkingStrides;
            _usualLengthM += (LengthM - _usualLengthM) / _walkingStrides;
        }

        features[0] = LengthM;
        features[1] = fastest;
        features[FirstAngle] = mostPitch;
        features[FirstAngle + 1] = leastPitch;
        features[FirstAngle + 2] = pitch;
        features[FirstAngle + 3] = pitchArea / spanS;
        features[FirstAngle + 4] = mostRate;
        features[FirstAngle + 5] = leastRate;
        features[FirstAngle + 6] = firstRate;
        features[FirstAngle + 7] = rate;
        features[FirstHeight] = height;
        features[FirstHeight + 1] = height - UsualRiseM * LengthM / _usualLengthM;
        features[FirstHeight + 2] = rawHeight - 0.5f * ErrorZMps * spanS;
        features[FirstHeight + 3] = highest;
        features[FirstHeight + 4] = lowest;
        features[FirstOther] = lastStationS - firstStationS;
        features[FirstOther + 1] = ErrorZMps;
    }
}
