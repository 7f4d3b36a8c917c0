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

    private const int RestFrames = 4;
    private const float LeastStrideS = 0.45f;
    private const float ConfirmationS = 0.22f;
    private const float RestSpanS = 0.24f;
    private const float LongestSpanWithoutSwingS = 1;
    private const int LongestSpanFrames = FrameHistory.Capacity - 2;

    public bool IsInStance = true;

    /// <summary>How many frames before the newest the span that just closed ended.</summary>
    public int FramesSinceEnd;

    private float leanX, leanY;
    private int quietFrames;
    private float previous, beforePrevious;
    private float stanceUnrest;
    private float peak;
    private float spanS;
    private int spanFrames;

    private bool hasCandidate;
    private float candidateUnrest;
    private float sinceCandidateS;
    private float peakSinceCandidate;

    /// <summary>Takes a frame's horizontal angular rate, and its squared acceleration without gravity.</summary>
    public Span Add(float frameS, float rateX, float rateY, float squaredAcceleration, bool isFalling)
    {
        float squaredRate = rateX * rateX + rateY * rateY;
        bool isQuiet =
            squaredRate < RestRateRadps * RestRateRadps && squaredAcceleration < RestAccelerationMps2 * RestAccelerationMps2;
        quietFrames = isQuiet ? quietFrames + 1 : 0;
        bool isAtRest = quietFrames >= RestFrames;

        // Lean is the shank's angle from where it has lately been.
        float kept = isAtRest ? 0 : 1 - frameS / LeanMemoryS;
        leanX = leanX * kept + rateX * frameS;
        leanY = leanY * kept + rateY * frameS;
        float unrest = squaredRate + AccelerationWeight * squaredAcceleration + LeanWeight * (leanX * leanX + leanY * leanY);

        // Smoothed over three frames, so it describes the frame before this one.
        float smooth = (beforePrevious + previous + unrest) * (1f / 3);
        beforePrevious = previous;
        previous = unrest;
        spanS += frameS;
        spanFrames++;
        if (smooth > peak)
        {
            peak = smooth;
        }

        float swingUnrest = LeastSwingUnrest + SwingToStanceRatio * stanceUnrest;
        IsInStance = smooth < 0.5f * swingUnrest && unrest < swingUnrest;
        if (isFalling && !hasCandidate && spanFrames < LongestSpanFrames)
        {
            return Span.None;
        }

        if (peak < swingUnrest)
        {
            if (spanS >= RestSpanS && isAtRest)
            {
                return CloseNow(Span.Rest);
            }

            return spanS < LongestSpanWithoutSwingS ? Span.None : CloseNow(peak < LeastSwingUnrest ? Span.Rest : Span.Unsettled);
        }

        if (isAtRest)
        {
            return CloseNow(Span.Stride);
        }

        if (hasCandidate ? smooth < candidateUnrest : spanS >= LeastStrideS && smooth < StanceToSwingRatio * peak)
        {
            hasCandidate = true;
            candidateUnrest = smooth;
            sinceCandidateS = frameS;
            peakSinceCandidate = 0;
            FramesSinceEnd = 1;
        }
        else if (hasCandidate)
        {
            FramesSinceEnd++;
            sinceCandidateS += frameS;
            peakSinceCandidate = smooth > peakSinceCandidate ? smooth : peakSinceCandidate;
            if (sinceCandidateS >= ConfirmationS)
            {
                return CloseAtCandidate();
            }
        }

        return spanFrames < LongestSpanFrames ? Span.None : hasCandidate ? CloseAtCandidate() : CloseNow(Span.Unsettled);
    }

    private Span CloseAtCandidate()
    {
        hasCandidate = false;
        stanceUnrest = candidateUnrest;
        peak = peakSinceCandidate;
        spanS = sinceCandidateS;
        spanFrames = FramesSinceEnd;
        return Span.Stride;
    }

    private Span CloseNow(Span span)
    {
        hasCandidate = false;
        previous = beforePrevious = stanceUnrest = peak = spanS = 0;
        spanFrames = FramesSinceEnd = 0;
        return span;
    }
}
