namespace Aed.Firmware.Estimation.Wellbeing;

/// <summary>
/// Tells a desk from a motionless leg, which still rocks a little with each breath. Only a gyro that shows nothing but
/// its own noise counts as a desk, so a noisy chip or a trembling desk reads as worn.
/// </summary>
internal sealed class OffBodyDetector
{
    private const float WindowS = 0.95f;
    private const float AverageS = 30;

    /// <summary>Long enough that a motionless alert always comes first.</summary>
    private const float LeastQuietS = 120;

    /// <summary>The squared change in rate between windows, over all axes: twice what the MPU-9250's noise gives.</summary>
    private const float MostDeskPower = 2.1e-7f;

    /// <summary>One knock on the desk must not outweigh minutes of quiet.</summary>
    private const float MostWindowPower = 10 * MostDeskPower;

    /// <summary>The angle turned in the open window. The monitor adds to it directly, to save a call per sample.</summary>
    public float TurnXRad, TurnYRad, TurnZRad;

    private float _windowS;
    private float _lastXRadps, _lastYRadps, _lastZRadps;
    private float _power;
    private float _quietS;

    public void Reset() => TurnXRad = TurnYRad = TurnZRad = _windowS = _power = _quietS = 0;

    /// <summary>Takes a motionless block. True while the device seems to be off the body.</summary>
    public bool Add(float blockS)
    {
        if ((_windowS += blockS) >= WindowS)
        {
            float x = TurnXRad / _windowS - _lastXRadps;
            float y = TurnYRad / _windowS - _lastYRadps;
            float z = TurnZRad / _windowS - _lastZRadps;
            _lastXRadps += x;
            _lastYRadps += y;
            _lastZRadps += z;

            float square = x * x + y * y + z * z;
            _power += ((square < MostWindowPower ? square : MostWindowPower) - _power) * _windowS / (_windowS + AverageS);
            _quietS = _power < MostDeskPower ? _quietS + _windowS : 0;
            TurnXRad = TurnYRad = TurnZRad = _windowS = 0;
        }

        return _quietS >= LeastQuietS;
    }
}
