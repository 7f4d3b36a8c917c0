namespace Aed.Firmware.Estimation.Gait;

/// <summary>What the leg did between two moments at which its velocity was reset.</summary>
internal enum Span : byte
{
    /// <summary>The span is still open.</summary>
    None,

    /// <summary>The foot stayed where it was.</summary>
    Rest,

    /// <summary>From one stance, through a swing, to the next.</summary>
    Stride,

    /// <summary>It moved, but took no stride.</summary>
    Unsettled,
}

/// <summary>
/// Finds mid-stance. A shank turns about the ankle all through stance, so no fixed stillness threshold fires. Instead,
/// mid-stance is the calmest moment after a swing, which needs no knowledge of the leg or of how the strap sits.
/// </summary>
internal sealed class StanceDetector
{
    // Unrest is the squared swing rate, in (rad/s)², plus weighted squares of acceleration and of lean. Lean rules out
    // the two ends of the swing, where the rate passes through zero. Acceleration counts little: impacts alias badly.
    private const float AccelerationWeight = 0.05f;
    private const float LeanWeight = 25;
    private const float LeanMemoryS = 1.2f;
    private const float LeastSwingUnrest = 1.2f;
    private const float RestRateRadps = 0.25f;
    private const float RestAccelerationMps2 = 1.5f;
    private const float SwingToStanceRatio = 3;
    private const float StanceToSwingRatio = 0.3f;

    // Kick is the shank's forward swing rate times its forward speed, in m/s². It peaks in mid-swing, and stance follows.
    // That rules out a lull before the swing, and finds the restless stance of a quick descent.
    private const float LeastKickMps2 = 0.5f, FullKickMps2 = 2, KickToStanceS = 0.2f;
    private const float BeforeKickRatio = 0.15f, AfterKickRatio = 0.65f;

    private const int RestFrames = 4;
    private const float LeastStrideS = 0.45f;
    private const float ConfirmationS = 0.22f;
    private const float RestSpanS = 0.24f;
    private const float LongestSpanWithoutSwingS = 1;
    private const int LongestSpanFrames = FrameHistory.Capacity - 2;

    public bool IsInStance = true;

    /// <summary>How many frames before the newest the span that just closed ended.</summary>
    public int FramesSinceEnd;

    private float _leanX, _leanY;
    private int _quietFrames;
    private float _previous, _beforePrevious;
    private float _stanceUnrest;
    private float _peak;
    private float _kickMps2, _sinceKickS;
    private float _spanS;
    private int _spanFrames;

    private bool _hasCandidate;
    private float _candidateUnrest;
    private float _sinceCandidateS;
    private float _peakSinceCandidate;

    /// <summary>Takes the frame that the strapdown has just closed.</summary>
    public Span Add(Strapdown motion, bool isFalling)
    {
        float frameS = motion.FrameS, rateX = motion.RateXRadps, rateY = motion.RateYRadps;
        float squaredAcceleration = motion.SquaredAcceleration;
        float squaredRate = rateX * rateX + rateY * rateY;
        bool isQuiet =
            squaredRate < RestRateRadps * RestRateRadps && squaredAcceleration < RestAccelerationMps2 * RestAccelerationMps2;
        _quietFrames = isQuiet ? _quietFrames + 1 : 0;
        bool isAtRest = _quietFrames >= RestFrames;

        // Lean is the shank's angle from where it has lately been.
        float kept = isAtRest ? 0 : 1 - frameS / LeanMemoryS;
        _leanX = _leanX * kept + rateX * frameS;
        _leanY = _leanY * kept + rateY * frameS;
        float unrest = squaredRate + AccelerationWeight * squaredAcceleration + LeanWeight * (_leanX * _leanX + _leanY * _leanY);

        // Smoothed over three frames, so it describes the frame before this one.
        float smooth = (_beforePrevious + _previous + unrest) * (1f / 3);
        _beforePrevious = _previous;
        _previous = unrest;
        _spanS += frameS;
        _spanFrames++;
        if (smooth > _peak)
        {
            _peak = smooth;
        }

        float kickMps2 = rateX * motion.MeanVelocityYMps - rateY * motion.MeanVelocityXMps;
        _sinceKickS += frameS;
        if (kickMps2 > _kickMps2 && !_hasCandidate)
        {
            _kickMps2 = kickMps2;
            _sinceKickS = 0;
        }

        float swingUnrest = LeastSwingUnrest + SwingToStanceRatio * _stanceUnrest;
        IsInStance = smooth < 0.5f * swingUnrest && unrest < swingUnrest;
        if (isFalling && !_hasCandidate && _spanFrames < LongestSpanFrames)
        {
            return Span.None;
        }

        if (_peak < swingUnrest && _kickMps2 < FullKickMps2)
        {
            if (_spanS >= RestSpanS && isAtRest)
            {
                return CloseNow(Span.Rest);
            }

            return _spanS < LongestSpanWithoutSwingS
                ? Span.None
                : CloseNow(_peak < LeastSwingUnrest ? Span.Rest : Span.Unsettled);
        }

        if (isAtRest)
        {
            return CloseNow(Span.Stride);
        }

        float calmUnrest = _candidateUnrest;
        if (!_hasCandidate)
        {
            bool isBeforeKick = _kickMps2 < LeastKickMps2 || _sinceKickS == 0;
            bool isAfterKick = _kickMps2 > FullKickMps2 && _sinceKickS > KickToStanceS;
            calmUnrest = _peak * (isBeforeKick ? BeforeKickRatio : isAfterKick ? AfterKickRatio : StanceToSwingRatio);
        }

        if (smooth < calmUnrest && _spanS >= LeastStrideS)
        {
            _hasCandidate = true;
            _candidateUnrest = smooth;
            _sinceCandidateS = frameS;
            _peakSinceCandidate = 0;
            FramesSinceEnd = 1;
        }
        else if (_hasCandidate)
        {
            FramesSinceEnd++;
            _sinceCandidateS += frameS;
            _peakSinceCandidate = smooth > _peakSinceCandidate ? smooth : _peakSinceCandidate;
            if (_sinceCandidateS >= ConfirmationS)
            {
                return CloseAtCandidate();
            }
        }

        return _spanFrames < LongestSpanFrames ? Span.None : _hasCandidate ? CloseAtCandidate() : CloseNow(Span.Unsettled);
    }

    private Span CloseAtCandidate()
    {
        _hasCandidate = false;
        _kickMps2 = 0;
        _stanceUnrest = _candidateUnrest;
        _peak = _peakSinceCandidate;
        _spanS = _sinceCandidateS;
        _spanFrames = FramesSinceEnd;
        return Span.Stride;
    }

    private Span CloseNow(Span span)
    {
        _hasCandidate = false;
        _previous = _beforePrevious = _stanceUnrest = _peak = _kickMps2 = _spanS = 0;
        _spanFrames = FramesSinceEnd = 0;
        return span;
    }
}
