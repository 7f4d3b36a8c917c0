using System;
using Aed.Firmware.Drivers;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.Application;

/// <summary>
/// Lets through only the commands of hosts that know the wearable's key. Bluetooth's bonds cannot do that job: the library
/// lets anyone pair and never says who did, and a new bond pushes out an old one.
/// </summary>
internal sealed class CommandGuard
{
    private const string RecordName = "key";
    private const int RandomBits = 16;

    // The record is the key, then a checksum of the device id. Hosts work the key out from that id, so it fits no other.
    private const int IdCheckSize = 4;
    private const int RecordSize = CommandKey.Size + IdCheckSize;

    private readonly IFlash _flash;
    private readonly int _idCheck;
    private CommandKey? _key;
    private long _token;

    public CommandGuard(IFlash flash, byte[] deviceId)
    {
        _flash = flash;
        _idCheck = Bytes.Crc32(deviceId, 0, deviceId.Length);

        // A key that cannot be used leaves the wearable open to be enrolled again, never deaf to an order to leave.
        byte[]? stored = new FlashRecord(flash, RecordName).Load();
        if (stored != null && stored.Length == RecordSize && Bytes.Read(stored, CommandKey.Size, IdCheckSize) == _idCheck)
        {
            _key = CommandKey.From(stored, Bytes.Read(stored, SipHash.KeySize, CommandKey.SaltSize));
        }
    }

    /// <summary>Called at each connection, so that nothing recorded from an earlier one is of use.</summary>
    public void DrawToken(IBoard board)
    {
        for (int bits = 0; bits < 64; bits += RandomBits)
        {
            _token = (_token << RandomBits) + board.NextRandom();
        }
    }

    /// <summary>The command in a signed frame, or null.</summary>
    public byte[]? Verify(byte[] frame) => _key?.Verify(frame, _token);

    public void SpendToken() => _token++;

    public byte[] EncodeAccess()
    {
        var access = new AccessFrame { Token = _token };
        if (_key != null)
        {
            access.IsEnrolled = true;
            access.KeySalt = _key.Salt;
            access.KeyCheck = _key.Check;
        }

        var frame = new byte[AccessFrame.Size];
        access.Encode(frame);
        return frame;
    }

    public CommandResult Enrol(byte[] frame)
    {
        if (_key != null)
        {
            return CommandResult.AlreadyEnrolled;
        }

        _key = CommandKey.Decode(frame);
        if (_key == null)
        {
            return CommandResult.Malformed;
        }

        var contents = new byte[RecordSize];
        Array.Copy(frame, 0, contents, 0, CommandKey.Size);
        Bytes.Write(contents, CommandKey.Size, IdCheckSize, _idCheck);
        Store(contents);
        return CommandResult.Accepted;
    }

    public void ForgetKey()
    {
        _key = null;
        Store(new byte[0]);
    }

    // Into both files, so that losing either cannot bring back what was there before.
    private void Store(byte[] contents)
    {
        var record = new FlashRecord(_flash, RecordName);
        byte[] buffer = FlashRecord.NewBuffer(contents.Length);
        record.Load();
        record.Save(contents, buffer);
        record.Save(contents, buffer);
    }
}
