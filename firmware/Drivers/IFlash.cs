namespace Aed.Firmware.Drivers;

/// <summary>Small named files. A loss of power may leave the one being written in any state.</summary>
internal interface IFlash
{
    /// <summary>Null when the file is absent or unreadable.</summary>
    byte[]? Read(string name);

    bool Write(string name, byte[] contents);
}
