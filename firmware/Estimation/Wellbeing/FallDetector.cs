namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>
/// A fall is an impact or a slump that turns an upright shank level and leaves it calm, or a long weightless drop.
/// </summary>
internal sealed class FallDetector
{
    private const float ImpactMps2 = 16;
    private const float WeightlessMps2 = 5;
    private const float CalmMps2 = 13;

    /// <summary>About a metre of free fall, longer than any running stride or hop.</summary>
    private const float LeastDropS = 0.45f;

    /// <summary>The most time between an impact and the shank's last upright moment, whichever came first.</summary>
    private const float ToppleS = 1;

    /// <summary>Longer than someone holds a foot up to see to a shoe or a strap.</summary>
    private const float LeastCalmS = 3;

    /// <summary>Someone who is still moving about after this long went down on purpose, to crawl.</summary>
    private const float LongestStruggleS = 10;

    private const int RecoverySteps = 6;

    private readonly SlumpDetector _slump = new();

    private float _sinceUprightS = ToppleS;
    private float _sinceImpactS = ToppleS;
    private float _sinceLandingS = ToppleS;
    private float _weightlessS;
    private bool _hasHitHard;
    private float _suspectS;
    private float _calmS;
    private int _uprightSteps;

    /// <summary>Whether the wearer is down after this block. The caller keeps that, so that it can outlive a reboot.</summary>
    public bool Add(bool hadFallen, float blockS, float peakSquare, float pressurePa, PostureTracker posture, int newSteps)
    {
        _sinceUprightS = posture.IsUpright ? 0 : _sinceUprightS + blockS;
        _sinceImpactS = peakSquare > ImpactMps2 * ImpactMps2 ? 0 : _sinceImpactS + blockS;
        _slump.Add(blockS, peakSquare, pressurePa, posture.IsUpright);
        _sinceLandingS = _slump.HasLanded || _sinceImpactS == 0 ? 0 : _sinceLandingS + blockS;
        _calmS = posture.LevelS > 0 && peakSquare < CalmMps2 * CalmMps2 ? _calmS + blockS : 0;

        // A dead accelerometer reads zero too, so a drop counts only once it ends in an impact.
        bool hasDropped = _weightlessS >= LeastDropS && _sinceImpactS == 0;
        _weightlessS = peakSquare < WeightlessMps2 * WeightlessMps2 ? _weightlessS + blockS : 0;

        if (posture.IsUpright)
        {
            _suspectS = 0;
            _hasHitHard = false;
        }
        else
        {
            _suspectS = _sinceUprightS + _sinceLandingS < ToppleS ? LongestStruggleS : _suspectS - blockS;
            _hasHitHard |= _sinceUprightS + _sinceImpactS < ToppleS;
        }

        // Judged once, as the wearer comes to rest: given longer, a draught would pass for sinking.
        bool hasSettled = _suspectS > 0 && _calmS >= LeastCalmS;
        _suspectS = hasSettled ? 0 : _suspectS;
        if (hasDropped || (hasSettled && (_hasHitHard || _slump.HasSunk)))
        {
            _uprightSteps = 0;
            return true;
        }

        if (hadFallen)
        {
            _uprightSteps = posture.IsLying ? 0 : _uprightSteps + newSteps;
        }

        return hadFallen && _uprightSteps < RecoverySteps;
    }
}
