using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>The status frame, and the standard Battery and Environmental Sensing values.</summary>
internal sealed class HealthReporter(IPeripheral radio, HostLink link, Sampler sampler, Battery battery, Reporter reporter)
{
    /// <summary>Others fill in the boot, the load, the charger and the check.</summary>
    public readonly StatusFrame Status = new();

    private readonly byte[] _statusFrame = new byte[StatusFrame.Size];
    private readonly byte[] _batteryLevel = new byte[1];
    private readonly byte[] _elevation = new byte[3];
    private readonly byte[] _pressure = new byte[4];

    public void Report()
    {
        NotifyIfWanted(Characteristic.Status);
        NotifyIfWanted(Characteristic.BatteryLevel);
        NotifyIfWanted(Characteristic.Elevation);
        NotifyIfWanted(Characteristic.Pressure);
    }

    public byte[] Encode(Characteristic characteristic)
    {
        switch (characteristic)
        {
            case Characteristic.BatteryLevel:
                _batteryLevel[0] = (byte)(battery.Percent == StatusFrame.UnknownBattery ? 0 : battery.Percent);
                return _batteryLevel;
            case Characteristic.Elevation:
                Bytes.Write(_elevation, 0, _elevation.Length, reporter.Reading.HeightCm);
                return _elevation;
            case Characteristic.Pressure:
                int tenthsOfPa = sampler.Barometer.IsAlive ? (int)((sampler.Barometer.PressurePa * 10) + 0.5) : 0;
                Bytes.Write(_pressure, 0, _pressure.Length, tenthsOfPa);
                return _pressure;
            default:
                Status.BatteryPercent = battery.Percent;
                Status.BatteryMv = battery.Millivolts;
                Status.FifoOverruns = sampler.Imu.Overruns;
                Status.BusErrors = sampler.Imu.BusErrors + sampler.Barometer.BusErrors + sampler.Magnetometer.BusErrors;
                Status.SensorRestarts = sampler.Imu.Restarts + sampler.Barometer.Restarts + sampler.Magnetometer.Restarts;
                Status.Encode(_statusFrame);
                return _statusFrame;
        }
    }

    private void NotifyIfWanted(Characteristic characteristic)
    {
        if ((link.Subscriptions & (1 << (int)characteristic)) != 0)
        {
            radio.Notify(characteristic, Encode(characteristic));
        }
    }
}
