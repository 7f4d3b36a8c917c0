using System;
using System.IO;

namespace Aed.Firmware.Drivers;

/// <summary>Files on the internal littlefs drive.</summary>
internal sealed class FileFlash : IFlash
{
    private const string Prefix = "I:\\aed-";

    public byte[]? Read(string name)
    {
        try
        {
            return File.Exists(Prefix + name) ? File.ReadAllBytes(Prefix + name) : null;
        }
        catch (Exception)
        {
            // The native file system's errors arrive as plain exceptions too.
            return null;
        }
    }

    public bool Write(string name, byte[] contents)
    {
        try
        {
            File.WriteAllBytes(Prefix + name, contents);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
