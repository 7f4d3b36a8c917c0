using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>The parts of the firmware, wired together. Everything that steady running needs is allocated here.</summary>
internal sealed class DeviceParts
{
    public readonly HostLink Link = new();
    public readonly IBoard Board;
    public readonly Settings Settings;
    public readonly CommandGuard Guard;
    public readonly Locator Locator;
    public readonly Sampler Sampler;
    public readonly BeaconAnchoring Beacons;
    public readonly Battery Battery;
    public readonly Button Button = new();
    public readonly Alarms Alarms;
    public readonly SleepPolicy Sleep;
    public readonly Reporter Reporter;
    public readonly HealthReporter Health;

    /// <summary>Null unless one is running.</summary>
    public RunningCheck? Check;

    /// <summary>Since the boot, at the start of the latest step.</summary>
    public long NowMs;

    public DeviceParts(IBoard board, II2cBus bus, IPeripheral radio, IFlash flash, byte[] deviceId)
    {
        Board = board;
        Settings = new Settings(flash);
        Settings.LoadForNewBoot(board.NextRandom());
        Guard = new CommandGuard(flash, deviceId);
        Locator = new Locator(Settings, flash);
        Sampler = new Sampler(bus, radio, Settings, Locator);
        Beacons = new BeaconAnchoring(radio, Link, Locator);
        Battery = new Battery(board);
        Battery.Measure();
        Alarms = new Alarms(board, Settings);
        Sleep = new SleepPolicy(Settings, Link);
        Reporter = new Reporter(radio, Link, Settings, Locator);
        Health = new HealthReporter(radio, Link, Sampler, Battery, Reporter);
        Health.Status.Boot = Settings.Boot;
    }

    public void StartCheck(SensorCheck check)
    {
        Check = new RunningCheck(check, NowMs, Sampler, Settings, Battery);
        Health.Status.Check = check;
        Health.Status.IsCheckRunning = true;
        Health.Status.CheckFaults = CheckFaults.None;
    }

    public void FinishCheck()
    {
        Health.Status.CheckFaults = Check!.Finish();
        Health.Status.IsCheckRunning = false;
        Check = null;
        Alarms.Chirp();
    }
}
