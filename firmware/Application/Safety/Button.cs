namespace Aed.Firmware.Application;

internal enum Gesture
{
    None,
    Press,

    /// <summary>Held for a few seconds and let go in time, which someone lying on the button does not do.</summary>
    TimedHold,

    /// <summary>Held for a few seconds while the charger was being plugged in, which takes both hands on the device.</summary>
    HoldWhilePluggingIn,
}

/// <summary>Tells what the wearer means by the one button.</summary>
internal sealed class Button
{
    private const int ShortestHoldMs = 3000;
    private const int LongestTimedHoldMs = 6000;

    public bool IsDown;

    private long _pressedAtMs;
    private bool _wasChargingAtPress;

    /// <summary>The button has gone down, or come up.</summary>
    public Gesture Toggle(long nowMs, bool isCharging)
    {
        IsDown = !IsDown;
        if (IsDown)
        {
            _pressedAtMs = nowMs;
            _wasChargingAtPress = isCharging;
            return Gesture.Press;
        }

        long heldMs = nowMs - _pressedAtMs;
        if (heldMs < ShortestHoldMs)
        {
            return Gesture.None;
        }

        if (isCharging && !_wasChargingAtPress)
        {
            return Gesture.HoldWhilePluggingIn;
        }

        return heldMs <= LongestTimedHoldMs ? Gesture.TimedHold : Gesture.None;
    }
}
