namespace Aed.Firmware.Application;

internal enum Gesture
{
    None,
    Press,

    /// <summary>Has been down for a few seconds, and still is.</summary>
    Hold,

    /// <summary>Held for a few seconds and let go in time, which someone lying on the button does not do.</summary>
    TimedHold,

    /// <summary>The same while the charger was being plugged in, which takes both hands on the device.</summary>
    HoldWhilePluggingIn,
}

/// <summary>Tells what the wearer means by the one button.</summary>
internal sealed class Button
{
    private const int ShortestHoldMs = 3000;
    private const int LongestTimedHoldMs = 6000;
    private const int LongestPluggingInMs = 15000;

    public bool IsDown;

    private long _pressedAtMs;
    private bool _wasChargingAtPress;
    private bool _isHeld;

    /// <summary>Call while the button is down, and once when it has come up.</summary>
    public Gesture Update(long nowMs, bool isDown, bool isCharging)
    {
        if (!IsDown)
        {
            IsDown = true;
            _isHeld = false;
            _pressedAtMs = nowMs;
            _wasChargingAtPress = isCharging;
            return Gesture.Press;
        }

        IsDown = isDown;
        long heldMs = nowMs - _pressedAtMs;
        if (heldMs < ShortestHoldMs)
        {
            return Gesture.None;
        }

        if (isDown)
        {
            bool wasHeld = _isHeld;
            _isHeld = true;
            return wasHeld ? Gesture.None : Gesture.Hold;
        }

        if (isCharging && !_wasChargingAtPress && heldMs <= LongestPluggingInMs)
        {
            return Gesture.HoldWhilePluggingIn;
        }

        return heldMs <= LongestTimedHoldMs ? Gesture.TimedHold : Gesture.None;
    }
}
