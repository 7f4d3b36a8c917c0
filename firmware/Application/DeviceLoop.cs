using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// The whole wearable, on the board and in the simulator alike. Construct it at boot, then call <see cref="Step"/>.
/// </summary>
internal sealed class DeviceLoop
{
    /// <summary>How often to step. It need not be exact: the IMU's FIFO holds half a second.</summary>
    public const int StepMs = 50;

    private const int TickMs = 200;
    private const int StatusMs = 2000;

    public readonly DeviceParts Parts;

    private readonly IBoard _board;
    private readonly ISensorBindings? _bindings;
    private readonly long _bootUs;
    private long _nextTickMs;
    private long _statusAtMs;
    private long _busyUs;

    /// <param name="bindings">Null off the board, where the drivers do their work too.</param>
    public DeviceLoop(IBoard board, II2cBus bus, IPeripheral radio, IFlash flash, ISensorBindings? bindings = null)
    {
        _board = board;
        _bindings = bindings;
        byte[] deviceId = board.ReadDeviceId();
        Parts = new DeviceParts(board, bus, radio, flash, deviceId);
        if (bindings != null)
        {
            Parts.Sampler.Imu.Start(bindings);
            Parts.Sampler.Barometer.Start(bindings);
        }

        var server = new GattServer(Parts, deviceId);
        radio.Start(server.Name, server);
        _bootUs = board.ReadClockUs();
    }

    public void Step()
    {
        DeviceParts parts = Parts;
        long startUs = _board.ReadClockUs();
        long nowMs = (startUs - _bootUs) / 1000;
        parts.NowMs = nowMs;
        parts.Sampler.Run(nowMs);
        if (parts.Check != null && parts.Check.Update(nowMs))
        {
            parts.FinishCheck();
        }

        if (nowMs >= _nextTickMs)
        {
            Tick(nowMs);
        }

        if (parts.Reporter.IsBackfilling)
        {
            parts.Sleep.KeepAwake(nowMs);
            parts.Reporter.Backfill((int)(nowMs / 100));
        }

        _busyUs += _board.ReadClockUs() - startUs;
    }

    private void Tick(long nowMs)
    {
        DeviceParts parts = Parts;
        Estimate estimate = parts.Locator.Estimate;
        long tickMs = nowMs - (nowMs % TickMs);
        _nextTickMs = tickMs + TickMs;
        parts.Sampler.PollMagnetometer(nowMs);
        bool isButtonDown = _board.ReadButton();
        if (isButtonDown || parts.Button.IsDown)
        {
            OnGesture(parts.Button.Update(nowMs, isButtonDown, _board.ReadCharger()));
        }

        if (nowMs <= Sampler.StartUpMs + TickMs)
        {
            parts.Sampler.HasOverrun = false;
            parts.Health.Status.IsCharging = _board.ReadCharger();
            return;
        }

        if (nowMs - _statusAtMs >= StatusMs)
        {
            WatchCharger();
            ReportHealth(nowMs);
            parts.Settings.RetryFailedSave();
        }

        parts.Alarms.Update(nowMs, estimate, parts.Sleep.IsTakenOff);
        parts.Sleep.Update(nowMs, estimate, parts.Health.Status.IsCharging, parts.Alarms.IsRaised);
        parts.Reporter.Report((int)(tickMs / 100), TakeConditions(estimate));
        parts.Locator.RememberFloor(nowMs);
        parts.Beacons.Update(nowMs, parts.Alarms.IsRaised || estimate.HasFallen || parts.Sleep.IsTakenOff);
        if (parts.Sleep.ShouldSleep)
        {
            GoToSleep(nowMs);
        }
    }

    private void OnGesture(Gesture gesture)
    {
        Parts.Alarms.OnGesture(gesture);

        // Silencing an alarm while docking the device looks just the same, and must not cost the key.
        if (gesture == Gesture.HoldWhilePluggingIn && !Parts.Alarms.WasRaisedAtPress)
        {
            Parts.Guard.ForgetKey();
            Parts.Alarms.Chirp();
        }
    }

    private void WatchCharger()
    {
        StatusFrame status = Parts.Health.Status;
        bool wasCharging = status.IsCharging;
        status.IsCharging = _board.ReadCharger();

        // Someone has the device in hand. Nothing else would end the fall of a wearer who no longer walks.
        if (status.IsCharging && !wasCharging)
        {
            Parts.Locator.Estimate.HasFallen = false;
        }
    }

    private int TakeConditions(Estimate estimate)
    {
        DeviceParts parts = Parts;
        Sampler sampler = parts.Sampler;
        int conditions = parts.Alarms.Conditions
            | (estimate.IsLying ? ConditionBits.Lying : 0)
            | (sampler.Imu.IsAlive ? 0 : ConditionBits.ImuMissing)
            | (estimate.IsBarometerMissing || !sampler.Barometer.IsAlive ? ConditionBits.BarometerMissing : 0)
            | (estimate.IsPressureRejected ? ConditionBits.PressureRejected : 0)
            | (parts.Battery.IsLow ? ConditionBits.BatteryLow : 0)
            | (sampler.HasOverrun ? ConditionBits.Overrun : 0)
            | (parts.Sleep.IsTakenOff ? ConditionBits.Sleeping : 0);
        sampler.HasOverrun = false;
        return conditions;
    }

    private void ReportHealth(long nowMs)
    {
        StatusFrame status = Parts.Health.Status;
        long loadPercent = _busyUs / (10 * (nowMs - _statusAtMs));
        status.LoadPercent = loadPercent < 100 ? (int)loadPercent : 100;
        _busyUs = 0;
        _statusAtMs = nowMs;
        Parts.Battery.Measure();
        Parts.Health.Report();
        if (Parts.Sampler.IsStreaming || status.IsCheckRunning)
        {
            Parts.Sleep.KeepAwake(nowMs);
        }
    }

    private void GoToSleep(long nowMs)
    {
        // A device that motion cannot wake stays awake. Its drivers set the sensors up again by themselves.
        Parts.Sleep.KeepAwake(nowMs);
        Parts.Sampler.Magnetometer.PowerDown();
        if (Parts.Sampler.Imu.ArmWakeOnMotion(_bindings))
        {
            Parts.Sampler.Barometer.PowerDown();
            _board.SetBuzzer(false);
            _board.Sleep();
        }
    }
}
