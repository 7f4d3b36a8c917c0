using Aed.Firmware.Drivers;

namespace Aed.Emulation;

/// <summary>The processor's clock and pins, as fields to set and look at.</summary>
internal sealed class VirtualBoard(int number) : IBoard
{
    public long ClockUs;

    /// <summary>What each step of the loop seems to cost. No board has been timed, so by default it is nothing.</summary>
    public int StepCostUs;

    public bool IsButtonDown;
    public bool IsCharging;
    public int BatteryMv = 4100;
    public bool IsBuzzing;
    public bool IsAsleep;

    private uint _random = (uint)number;

    // The first byte marks the id as locally made up.
    public byte[] ReadDeviceId() => new byte[] { 0x02, 0xAE, 0xD0, (byte)(number >> 16), (byte)(number >> 8), (byte)number };

    public string ReadRuntime() => "emulated";

    // The loop reads the clock before and after each step, so whatever passes between two readings is that step's cost.
    public long ReadClockUs()
    {
        ClockUs += StepCostUs;
        return ClockUs - StepCostUs;
    }

    public bool ReadButton() => IsButtonDown;

    public bool ReadCharger() => IsCharging;

    public int ReadBatteryMv() => BatteryMv;

    public int NextRandom()
    {
        _random = (_random * 22695477) + 1;
        return (int)(_random >> 16);
    }

    public void SetBuzzer(bool isOn) => IsBuzzing = isOn;

    public void Sleep() => IsAsleep = true;
}
