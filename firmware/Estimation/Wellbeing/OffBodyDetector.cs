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

    private float windowS;
    private float lastXRadps, lastYRadps, lastZRadps;
    private float power;
    private float quietS;

    public void Reset() => TurnXRad = TurnYRad = TurnZRad = windowS = power = quietS = 0;

    /// <summary>Takes a motionless block. True while the device seems to be off the body.</summary>
    public bool Add(float blockS)
    {
        if ((windowS += blockS) >= WindowS)
        {
            float x = TurnXRad / windowS - lastXRadps;
            float y = TurnYRad / windowS - lastYRadps;
            float z = TurnZRad / windowS - lastZRadps;
            lastXRadps += x;
            lastYRadps += y;
            lastZRadps += z;

            float square = x * x + y * y + z * z;
            power += ((square < MostWindowPower ? square : MostWindowPower) - power) * windowS / (windowS + AverageS);
            quietS = power < MostDeskPower ? quietS + windowS : 0;
            TurnXRad = TurnYRad = TurnZRad = windowS = 0;
        }

        return quietS >= LeastQuietS;
    }
}
