namespace Aed.Firmware.Drivers;

/// <summary>The ESP32's GPIO numbers, as wired in hardware/.</summary>
internal static class Pins
{
    public const int I2cData = 21;
    public const int I2cClock = 22;

    /// <summary>High on motion while asleep. Wakes the processor.</summary>
    public const int ImuInterrupt = 33;

    /// <summary>High while pressed. Wakes the processor, so its pull-down must be a real resistor.</summary>
    public const int Button = 27;

    /// <summary>High to sound. It floats during sleep, which leaves a bipolar transistor off, but not a MOSFET.</summary>
    public const int Buzzer = 26;

    /// <summary>Half the cell's voltage.</summary>
    public const int BatterySense = 35;

    /// <summary>High while the charger is plugged in.</summary>
    public const int ChargerSense = 34;
}
