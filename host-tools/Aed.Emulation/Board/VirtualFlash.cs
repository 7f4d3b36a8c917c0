using System;
using Aed.Firmware.Drivers;

namespace Aed.Emulation;

/// <summary>Files that outlive a reboot, with the faults of real flash.</summary>
internal sealed class VirtualFlash : IFlash
{
    private const int MaxFiles = 8;

    /// <summary>Every write fails, and changes nothing.</summary>
    public bool IsReadOnly;

    /// <summary>When not negative, the next write stops after this many bytes, as if the power had gone.</summary>
    public int TearNextWriteAt = -1;

    public int Writes;

    private readonly string?[] _names = new string?[MaxFiles];
    private readonly byte[]?[] _files = new byte[]?[MaxFiles];

    public byte[]? Read(string name) => _files[SlotOf(name)];

    public bool Write(string name, byte[] contents)
    {
        if (IsReadOnly)
        {
            return false;
        }

        bool isTorn = TearNextWriteAt >= 0 && TearNextWriteAt < contents.Length;
        var stored = new byte[isTorn ? TearNextWriteAt : contents.Length];
        Array.Copy(contents, 0, stored, 0, stored.Length);
        _files[SlotOf(name)] = stored;
        TearNextWriteAt = -1;
        Writes++;
        return !isTorn;
    }

    private int SlotOf(string name)
    {
        int slot = 0;
        while (_names[slot] != null && _names[slot] != name)
        {
            slot++;
        }

        _names[slot] = name;
        return slot;
    }
}
