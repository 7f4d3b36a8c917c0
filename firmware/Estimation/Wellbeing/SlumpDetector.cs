namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>
/// The two signs of sinking to the floor without a real impact. Legs that are swung onto a bed may land as hard, but end
/// higher than they were; legs that are lowered to the floor on purpose end lower, but do not land.
/// </summary>
internal sealed class SlumpDetector
{
    /// <summary>A falling leg feels less than gravity and a landing one more, whatever the accelerometer's offset.</summary>
    private const float LandingMps2 = 1.5f;

    /// <summary>A calf on the floor is some 15 cm, or 2 Pa, below a standing one. On a bed it is 20 cm or more above.</summary>
    private const float SunkPa = 0.3f;

    private const float PressureAverageS = 1.5f;

    /// <summary>In this block.</summary>
    public bool HasLanded;

    /// <summary>Since the shank was last upright. False without a barometer.</summary>
    public bool HasSunk;

    private float _lastPeakSquare;
    private float _averagePa;
    private float _uprightPa;

    public void Add(float blockS, float peakSquare, float pressurePa, bool isUpright)
    {
        // Near gravity, a square changes by twice gravity times the change.
        HasLanded = peakSquare - _lastPeakSquare > 2 * Numeric.GravityMps2 * LandingMps2;
        _lastPeakSquare = peakSquare;

        _averagePa += (pressurePa - _averagePa) * (_averagePa == 0 ? 1 : blockS / (blockS + PressureAverageS));
        _uprightPa = isUpright ? _averagePa : _uprightPa;
        HasSunk = _averagePa - _uprightPa > SunkPa;
    }
}
