namespace Aed.Firmware.Estimation.Gait;

/// <summary>
/// Cuts the leg's motion into spans that end in stance. There the ankle is still, so whatever velocity the integration has
/// gathered is error (or an elevator): it levels the attitude, teaches the gyro's bias and is then removed.
/// </summary>
internal sealed class LegTracker
{
    /// <summary>From the ankle up to a strap on the calf.</summary>
    public const float LeverM = 0.25f;

    private const float LevellingShare = 0.6f;

    /// <summary>A tilt beyond this is not drift but a bad start or a tumble, and is removed at once.</summary>
    private const float LostTiltRad = 0.5f;

    /// <summary>A shorter free fall is a jump or a trip: this one drops a metre.</summary>
    public const float LeastDropS = 0.45f;

    private const float FallingMps2 = -6.5f;
    private const int SettlingSpans = 3;
    private const float GravityShare = 0.15f;
    private const float BiasShareWalking = 0.02f;
    private const float BiasShareAtRest = 0.15f;
    private const float MostBiasRadps = 0.15f;

    /// <summary>
    /// A leg sways and turns, but a bias does neither: rates that change less than this between frames are bias.
    /// </summary>
    private const float SteadyRateRadps = 0.02f;

    public readonly Strapdown Strapdown = new();
    public readonly FrameHistory Frames = new();
    public readonly StanceDetector Stance = new();
    public readonly StrideShape Shape = new();

    /// <summary>False for the first spans after the start or a tumble, whose shapes mean little.</summary>
    public bool IsAligned;

    /// <summary>The longest unbroken free fall in the span that is still open.</summary>
    public float LongestFallS;

    // The span that last closed.
    public float SpanS;
    public int EndFrame;

    /// <summary>
    /// Mean specific force upwards, with the leg's own motion taken out: gravity, plus an elevator's acceleration.
    /// </summary>
    public float UpwardMps2;

    public float FreeFallS;

    private int _spansSinceLost;
    private float _fallingS;
    private float _lastRateX, _lastRateY, _lastRateZ;
    private float _steadyS;

    /// <summary>
    /// Starts from one sample of acceleration, which is up if the leg is at rest. Later spans correct it if not.
    /// </summary>
    public void Align(float ax, float ay, float az)
    {
        Strapdown.Qw = 1;
        Strapdown.Qx = Strapdown.Qy = Strapdown.Qz = 0;
        Strapdown.Level(ax, ay, az, 1);
        _spansSinceLost = 0;
        IsAligned = false;
    }

    /// <summary>Takes the frame that the strapdown has just closed.</summary>
    public Span AddFrame()
    {
        Strapdown motion = Strapdown;
        FrameHistory frames = Frames;
        int frame = frames.Newest = (frames.Newest + 1) & FrameHistory.Mask;
        float rateX = frames.RateXRadps[frame] = motion.RateXRadps;
        float rateY = frames.RateYRadps[frame] = motion.RateYRadps;
        float rateZ = motion.RateZRadps;
        frames.VelocityXMps[frame] = motion.MeanVelocityXMps;
        frames.VelocityYMps[frame] = motion.MeanVelocityYMps;
        frames.VelocityZMps[frame] = motion.MeanVelocityZMps;
        frames.DurationS[frame] = motion.FrameS;
        frames.Jolt[frame] = motion.Jolt;

        if (motion.AccelerationZMps2 < FallingMps2)
        {
            _fallingS += motion.FrameS;
            LongestFallS = _fallingS > LongestFallS ? _fallingS : LongestFallS;
        }
        else
        {
            _fallingS = 0;
        }

        float squaredRate = rateX * rateX + rateY * rateY + rateZ * rateZ;
        if (squaredRate < MostBiasRadps * MostBiasRadps)
        {
            float x = rateX - _lastRateX, y = rateY - _lastRateY, z = rateZ - _lastRateZ;
            _steadyS = x * x + y * y + z * z < SteadyRateRadps * SteadyRateRadps ? _steadyS + motion.FrameS : 0;
            _lastRateX += 0.2f * x;
            _lastRateY += 0.2f * y;
            _lastRateZ += 0.2f * z;
        }
        else
        {
            _steadyS = 0;
        }

        Span span = Stance.Add(motion, _fallingS > 0);
        return span == Span.None ? span : Close(span);
    }

    private Span Close(Span span)
    {
        FrameHistory frames = Frames;
        int start = EndFrame;
        int end = EndFrame = (frames.Newest - Stance.FramesSinceEnd) & FrameHistory.Mask;

        // Velocities are means over frames, so the span runs from the middle of one to the middle of another.
        float[] durationsS = frames.DurationS;
        float spanS = 0.5f * (durationsS[start] - durationsS[end]);
        for (int frame = start; frame != end;)
        {
            frame = (frame + 1) & FrameHistory.Mask;
            spanS += durationsS[frame];
        }

        float errorX = frames.VelocityXMps[end] - LeverM * frames.RateYRadps[end];
        float errorY = frames.VelocityYMps[end] + LeverM * frames.RateXRadps[end];
        float errorZ = frames.VelocityZMps[end];
        SpanS = spanS;
        UpwardMps2 = Strapdown.GravityMps2 + errorZ / spanS;
        FreeFallS = IsAligned ? LongestFallS : 0;
        LongestFallS = 0;
        _fallingS = FreeFallS > LeastDropS ? 0 : _fallingS;

        float tiltX = errorX / (spanS * Numeric.GravityMps2);
        float tiltY = errorY / (spanS * Numeric.GravityMps2);
        bool isLost = tiltX * tiltX + tiltY * tiltY > LostTiltRad * LostTiltRad || UpwardMps2 < 0;
        if (isLost)
        {
            span = Span.Unsettled;
        }
        else if (span == Span.Stride)
        {
            Shape.Measure(frames, start, end, spanS);
            Strapdown.AddBias(-tiltY * BiasShareWalking, tiltX * BiasShareWalking, 0);
            span = Shape.IsStride ? span : Span.Unsettled;
        }
        else if (_steadyS > 1)
        {
            Strapdown.AddBias(_lastRateX * BiasShareAtRest, _lastRateY * BiasShareAtRest, _lastRateZ * BiasShareAtRest);
        }

        if (span == Span.Rest)
        {
            Strapdown.GravityMps2 += GravityShare * (UpwardMps2 - Strapdown.GravityMps2);
        }

        _spansSinceLost = isLost ? 0 : _spansSinceLost < SettlingSpans ? _spansSinceLost + 1 : SettlingSpans;
        IsAligned = _spansSinceLost == SettlingSpans;
        float share = !IsAligned ? 1 : span == Span.Stride ? Shape.TiltShare : LevellingShare;
        Strapdown.Level(tiltX, tiltY, UpwardMps2 / Numeric.GravityMps2, share);
        RemoveVelocity(errorX, errorY, errorZ, isLost ? 0 : share / spanS);
        return span;
    }

    /// <summary>Corrects the frames since the stance, which went on gathering error from the tilt that is now gone.</summary>
    private void RemoveVelocity(float x, float y, float z, float growthPerS)
    {
        FrameHistory frames = Frames;
        float scale = 1;
        for (int frame = EndFrame; ; scale += growthPerS * frames.DurationS[frame])
        {
            frames.VelocityXMps[frame] -= x * scale;
            frames.VelocityYMps[frame] -= y * scale;
            frames.VelocityZMps[frame] -= z;
            if (frame == frames.Newest)
            {
                break;
            }

            frame = (frame + 1) & FrameHistory.Mask;
        }

        Strapdown.RemoveVelocity(x * scale, y * scale, z);
    }
}
