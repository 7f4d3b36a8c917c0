using Aed.Firmware.Drivers;

namespace Aed.Firmware.Application;

/// <summary>The parts of the firmware, wired together. Everything that the loop needs is allocated here.</summary>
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
    public readonly SensorChecks Checks;

    /// <summary>Since the boot, at the start of the latest step.</summary>
    public long NowMs;

    public DeviceParts(IBoard board, II2cBus bus, IPeripheral radio, IFlash flash)
    {
        Board = board;
        Settings = new Settings(flash);
        Settings.LoadForNewBoot(board.NextRandom());
        Guard = new CommandGuard(flash);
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
        Checks = new SensorChecks(Sampler, Settings, Battery, Health.Status);
    }
}
