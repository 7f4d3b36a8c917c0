using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// When the device is off the leg, and may sleep. An unconscious wearer can lie nearly as still as a desk, so outside the lab
/// stillness is never enough: the device must be on its charger, or a host must say that it was taken off.
/// </summary>
internal sealed class SleepPolicy(Settings settings, HostLink link)
{
    private const int NoticeS = 30;

    // Sleep erases the history, so a host gets longer to come and fetch it.
    private const int UnheardNoticeS = 180;

    // This much movement without a rest means that the device is being worn, whatever it was told.
    private const int WornAfterMs = 20000;
    private const int RestS = 5;

    // On a charger it takes steps, because a moving vehicle shakes its chargers.
    private const int WornAfterSteps = 30;

    /// <summary>Stillness is no alarm now.</summary>
    public bool IsTakenOff;

    public bool ShouldSleep;

    private long _restedAtMs;
    private long _awakeAtMs;
    private int _stepsWhenUndocked;

    public void TakeOff(long nowMs)
    {
        _restedAtMs = nowMs;
        settings.IsTakenOff = true;
        settings.Save();
    }

    /// <summary>Starts the notice again.</summary>
    public void KeepAwake(long nowMs) => _awakeAtMs = nowMs;

    public void Update(long nowMs, Estimate estimate, bool isCharging, bool isAlarmRaised)
    {
        if (estimate.MotionlessS >= RestS || !settings.IsTakenOff)
        {
            _restedAtMs = nowMs;
        }

        _stepsWhenUndocked = isCharging ? _stepsWhenUndocked : estimate.Steps;
        if (nowMs - _restedAtMs >= WornAfterMs)
        {
            settings.IsTakenOff = false;
            settings.Save();
        }

        bool seemsOff = settings.Profile == Profile.Lab
            ? !link.IsConnected && estimate.IsOffBody
            : isCharging && estimate.Steps - _stepsWhenUndocked < WornAfterSteps;

        // Without the IMU, stillness is unknown and nothing could wake the device.
        IsTakenOff = (settings.IsTakenOff || seemsOff) && !isAlarmRaised && !estimate.HasFallen && !estimate.IsImuMissing;
        if (!IsTakenOff)
        {
            _awakeAtMs = nowMs;
        }

        ShouldSleep = estimate.MotionlessS >= NoticeS
            && nowMs - _awakeAtMs >= 1000 * (link.IsConnected ? NoticeS : UnheardNoticeS);
    }
}
