using Aed.Firmware.Drivers;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>Everything but the site that outlives a reboot. Change the fields, then <see cref="Save"/>.</summary>
internal sealed class Settings(IFlash flash)
{
    // A later firmware may append fields under the same version. Another version is ignored, and the defaults hold.
    private const int Version = 1;
    private const int Size = 25;

    // Where each field starts, after the version.
    private const int BootAt = 1;
    private const int MethodAt = 3;
    private const int ProfileAt = 4;
    private const int FlagsAt = 5;
    private const int FloorAt = 6;
    private const int FloorSiteIdAt = 7;
    private const int LatchedConditionsAt = 11;
    private const int GyroscopeOffsetAt = 13;
    private const int FieldOffsetAt = 19;

    private const int GyroscopeCalibratedFlag = 1 << 0;
    private const int MagnetometerCalibratedFlag = 1 << 1;
    private const int TakenOffFlag = 1 << 2;

    /// <summary>In counts, x, y, z.</summary>
    public readonly int[] GyroscopeOffset = new int[3];

    public readonly int[] FieldOffset = new int[3];

    public int Boot;
    public Method Method = Method.Fused;
    public Profile Profile = Profile.Lab;
    public bool IsGyroscopeCalibrated;
    public bool IsMagnetometerCalibrated;

    /// <summary>A host has said so, and the device has not been worn since.</summary>
    public bool IsTakenOff;

    /// <summary>The last floor, and the site that it is a floor of.</summary>
    public int Floor = ReadingFrame.NoFloor;

    public int FloorSiteId;

    /// <summary>The <see cref="ConditionBits"/> that a reboot must not clear.</summary>
    public int LatchedConditions;

    private readonly FlashRecord _record = new(flash, "settings");
    private readonly byte[] _contents = new byte[Size];
    private readonly byte[] _buffer = FlashRecord.NewBuffer(Size);
    private bool _hasSaveFailed;

    /// <summary>
    /// Loads the settings, and counts this boot. Hosts drop readings whose boot and sequence they have seen, so wherever the
    /// flash cannot vouch for a new number, it is the random one.
    /// </summary>
    public void LoadForNewBoot(int randomBoot)
    {
        byte[]? stored = _record.Load();
        Boot = stored != null && Decode(stored) ? (Boot + 1) & ushort.MaxValue : randomBoot;

        // Into both files, so that losing either cannot bring back the number before.
        bool isSavedOnce = Save();
        if (!isSavedOnce || !Save())
        {
            Boot = randomBoot;
        }
    }

    public bool Save()
    {
        _contents[0] = Version;
        Bytes.Write(_contents, BootAt, 2, Boot);
        _contents[MethodAt] = (byte)Method;
        _contents[ProfileAt] = (byte)Profile;
        _contents[FlagsAt] = (byte)((IsGyroscopeCalibrated ? GyroscopeCalibratedFlag : 0)
            | (IsMagnetometerCalibrated ? MagnetometerCalibratedFlag : 0)
            | (IsTakenOff ? TakenOffFlag : 0));
        _contents[FloorAt] = (byte)Floor;
        Bytes.Write(_contents, FloorSiteIdAt, 4, FloorSiteId);
        Bytes.Write(_contents, LatchedConditionsAt, 2, LatchedConditions);
        for (int axis = 0; axis < 3; axis++)
        {
            Bytes.Write(_contents, GyroscopeOffsetAt + (2 * axis), 2, GyroscopeOffset[axis]);
            Bytes.Write(_contents, FieldOffsetAt + (2 * axis), 2, FieldOffset[axis]);
        }

        _hasSaveFailed = !_record.Save(_contents, _buffer);
        return !_hasSaveFailed;
    }

    public void RetryFailedSave()
    {
        if (_hasSaveFailed)
        {
            Save();
        }
    }

    private bool Decode(byte[] stored)
    {
        if (stored.Length < Size || stored[0] != Version || stored[MethodAt] > (int)Method.ConstantCompensation
            || stored[ProfileAt] > (int)Profile.Care)
        {
            return false;
        }

        Boot = Bytes.Read(stored, BootAt, 2);
        Method = (Method)stored[MethodAt];
        Profile = (Profile)stored[ProfileAt];
        IsGyroscopeCalibrated = (stored[FlagsAt] & GyroscopeCalibratedFlag) != 0;
        IsMagnetometerCalibrated = (stored[FlagsAt] & MagnetometerCalibratedFlag) != 0;
        IsTakenOff = (stored[FlagsAt] & TakenOffFlag) != 0;
        Floor = Bytes.ReadSigned(stored, FloorAt, 1);
        FloorSiteId = Bytes.Read(stored, FloorSiteIdAt, 4);
        LatchedConditions = Bytes.Read(stored, LatchedConditionsAt, 2);
        for (int axis = 0; axis < 3; axis++)
        {
            GyroscopeOffset[axis] = Bytes.ReadSigned(stored, GyroscopeOffsetAt + (2 * axis), 2);
            FieldOffset[axis] = Bytes.ReadSigned(stored, FieldOffsetAt + (2 * axis), 2);
        }

        return true;
    }
}
