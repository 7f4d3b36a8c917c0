namespace Aed.Firmware.Drivers;

/// <summary>Register access. Each call says whether the whole transfer was acknowledged, and none throws.</summary>
internal interface II2cBus
{
    bool Read(int address, int register, byte[] buffer, int count);

    bool Write(int address, int register, int value);
}
