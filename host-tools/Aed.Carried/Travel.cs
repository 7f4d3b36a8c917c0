using Aed.Carried.Sensing;
using Aed.Firmware.Estimation;

namespace Aed.Carried;

/// <summary>Names a change of height when only its speed and the wearer's gait are known.</summary>
internal static class Travel
{
    private const double FastestEscalatorMps = 0.45;

    /// <summary>With no accelerometer an escalator cannot be told from stairs, and is called stairs.</summary>
    public static Activity At(double speedMps, Motion? motion)
    {
        bool isUp = speedMps > 0;
        if (motion is not { IsWalking: true } && Math.Abs(speedMps) > FastestEscalatorMps)
        {
            return isUp ? Activity.ElevatorUp : Activity.ElevatorDown;
        }

        if (motion is { IsWalking: false })
        {
            return isUp ? Activity.EscalatorUp : Activity.EscalatorDown;
        }

        return isUp ? Activity.StairsUp : Activity.StairsDown;
    }

    public static bool IsStairs(this Activity? activity) => activity is Activity.StairsUp or Activity.StairsDown;

    public static bool IsElevator(this Activity? activity) => activity is Activity.ElevatorUp or Activity.ElevatorDown;
}
