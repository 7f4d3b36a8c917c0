using Aed.Firmware.Protocol;

namespace Aed.Firmware.Drivers;

/// <summary>The charge of one lithium-polymer cell, judged roughly from its voltage.</summary>
internal sealed class Battery(IBoard board)
{
    private const int LowPercent = 15;
    private const int RecoveredPercent = 20;

    // The processor cannot run this low, so such a reading means that no cell is wired to the pin.
    private const int AbsentBelowMv = 2500;

    // A typical cell under a light load, from empty to full in steps of 10%.
    private static readonly int[] CurveMv = { 3400, 3680, 3740, 3770, 3800, 3840, 3880, 3950, 4020, 4100, 4180 };

    public int Millivolts;
    public int Percent = StatusFrame.UnknownBattery;
    public bool IsLow;

    public void Measure()
    {
        // Smoothed, because the radio and the buzzer pull the voltage down for moments.
        int measuredMv = board.ReadBatteryMv();
        Millivolts = Millivolts == 0 ? measuredMv : Millivolts + ((measuredMv - Millivolts) / 4);
        Percent = Millivolts < AbsentBelowMv ? StatusFrame.UnknownBattery : ToPercent(Millivolts);
        IsLow = Percent < (IsLow ? RecoveredPercent : LowPercent);
    }

    private static int ToPercent(int millivolts)
    {
        for (int i = CurveMv.Length - 1; i >= 0; i--)
        {
            if (millivolts >= CurveMv[i])
            {
                return i == CurveMv.Length - 1
                    ? 100
                    : (10 * i) + (10 * (millivolts - CurveMv[i]) / (CurveMv[i + 1] - CurveMv[i]));
            }
        }

        return 0;
    }
}
