namespace Aed.Firmware.Drivers;

/// <summary>The clock, pins and power of the processor.</summary>
internal interface IBoard
{
    /// <summary>Six bytes that differ from board to board.</summary>
    byte[] ReadDeviceId();

    /// <summary>The interpreter's name and version, on which Bluetooth's soundness depends.</summary>
    string ReadRuntime();

    long ReadClockUs();

    /// <summary>Whether the button is down, or has been since the last call.</summary>
    bool ReadButton();

    bool ReadCharger();

    int ReadBatteryMv();

    /// <summary>From 0 to 65,535.</summary>
    int NextRandom();

    void SetBuzzer(bool isOn);

    /// <summary>Switches off until the IMU's interrupt or the button starts the firmware afresh.</summary>
    void Sleep();
}
