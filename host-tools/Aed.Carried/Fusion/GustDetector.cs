using Aed.Carried.Sensing;

namespace Aed.Carried.Fusion;

/// <summary>What to make of a pressure reading.</summary>
internal enum AirReading
{
    Sound,

    /// <summary>Far out, and so far alone.</summary>
    Spike,

    /// <summary>A fan or a door is changing the room's pressure.</summary>
    Gust,

    /// <summary>Far out again, and no gust explains it: the height is what is wrong.</summary>
    Overruling,
}

/// <summary>When pressure and motion disagree, decides which of them to believe.</summary>
internal struct GustDetector
{
    /// <summary>A reading is far out beyond both of these.</summary>
    public const double SpikeSigmas = 4, SpikeM = 0.6;

    /// <summary>A gust lasts until readings are within this of what is expected.</summary>
    public const double CalmM = 0.2;

    /// <summary>A fan is up to speed in this time. What goes on for longer is a ride.</summary>
    private const double LongestGustS = 4;

    /// <summary>
    /// The barometer itself must have moved by this share of the disagreement, or it is the motion that strayed.
    /// </summary>
    private const double LeastMovedShare = 0.5;

    private AirReading _last;
    private double _lastInnovationM, _lastHeightM, _disturbedS;

    public readonly bool IsPressureRejected => _last is AirReading.Spike or AirReading.Gust;

    /// <summary>Lets a moment pass, with or without a reading.</summary>
    /// <param name="canJudge">Both sensors are present.</param>
    public void Advance(bool canJudge)
    {
        _last = canJudge ? _last : AirReading.Sound;
        _disturbedS = IsPressureRejected ? _disturbedS + Moment.DurationS : 0;
    }

    /// <param name="innovationM">The barometer's height less the one expected of it.</param>
    /// <param name="isSpeedSure">False where the speed could be so wrong that it looks like a gust.</param>
    public AirReading Judge(double heightM, double innovationM, double varianceM2, bool isSpeedSure)
    {
        bool isFarOut = Math.Abs(innovationM) > SpikeM && innovationM * innovationM > SpikeSigmas * SpikeSigmas * varianceM2;
        bool isSustained = _last switch
        {
            AirReading.Spike => isFarOut && innovationM * _lastInnovationM > 0,
            AirReading.Gust => Math.Abs(innovationM) > CalmM,
            _ => false,
        };
        bool fitsGust = isSpeedSure && _disturbedS < LongestGustS && (heightM - _lastHeightM) / innovationM > LeastMovedShare;
        _last = (isSustained, fitsGust, isFarOut) switch
        {
            (true, true, _) => AirReading.Gust,
            (true, false, true) => AirReading.Overruling,
            (false, _, true) => AirReading.Spike,
            _ => AirReading.Sound,
        };
        _lastInnovationM = innovationM;
        _lastHeightM = _last == AirReading.Spike ? _lastHeightM : heightM;
        return _last;
    }
}
