using System;
using Aed.Firmware.Estimation;

namespace Aed.Firmware.Protocol;

/// <summary>
/// A write to the control point: opcode, token, arguments. The token (see <see cref="ProgressFrame.CommandToken"/>) makes
/// each command act at most once, and never after a reboot.
/// </summary>
internal sealed class ControlWrite
{
    public const int HeaderSize = 3;
    public const int MaxSiteDataSize = Gatt.MaxFrameSize - HeaderSize - 2;

    private ControlWrite(Opcode opcode, int argumentsSize)
    {
        Opcode = opcode;
        Arguments = new byte[argumentsSize];
    }

    public Opcode Opcode { get; }

    public byte[] Arguments { get; }

    /// <summary>Says which floor the wearer is on. Refused unless the wearable holds that site.</summary>
    public static ControlWrite Anchor(int siteId, int level) =>
        new ControlWrite(Opcode.Anchor, 5).With(0, 4, siteId).With(4, 1, level);

    public static ControlWrite Zero() => new ControlWrite(Opcode.Zero, 0);

    public static ControlWrite SetMethod(Method method) => WithByte(Opcode.SetMethod, (int)method);

    public static ControlWrite SetProfile(Profile profile) => WithByte(Opcode.SetProfile, (int)profile);

    public static ControlWrite Evacuate(bool isOrdered) => WithByte(Opcode.Evacuate, isOrdered ? 1 : 0);

    public static ControlWrite ResetAlarm() => new ControlWrite(Opcode.ResetAlarm, 0);

    /// <summary>The stream stops when the link drops.</summary>
    public static ControlWrite SetRawStream(RawStreamMode mode) => WithByte(Opcode.SetRawStream, (int)mode);

    public static ControlWrite RunCheck(SensorCheck check) => WithByte(Opcode.RunCheck, (int)check);

    /// <summary>Says that the device has been taken off. It sleeps once it lies still, and wearing it withdraws this.</summary>
    public static ControlWrite Sleep() => new ControlWrite(Opcode.Sleep, 0);

    public static ControlWrite ForgetSite() => new ControlWrite(Opcode.ForgetSite, 0);

    /// <summary>The writes that upload an encoded <see cref="SiteTable"/>. Nothing changes until the last is accepted.</summary>
    public static ControlWrite[] UploadSite(byte[] table)
    {
        int parts = (table.Length + MaxSiteDataSize - 1) / MaxSiteDataSize;
        var commands = new ControlWrite[parts + 2];
        commands[0] = new ControlWrite(Opcode.BeginSite, 2).With(0, 2, table.Length);
        for (int part = 0; part < parts; part++)
        {
            int offset = part * MaxSiteDataSize;
            int size = table.Length - offset < MaxSiteDataSize ? table.Length - offset : MaxSiteDataSize;
            commands[part + 1] = new ControlWrite(Opcode.SiteData, 2 + size).With(0, 2, offset);
            Array.Copy(table, offset, commands[part + 1].Arguments, 2, size);
        }

        commands[parts + 1] = new ControlWrite(Opcode.CommitSite, 4).With(0, 4, Bytes.Crc32(table, 0, table.Length));
        return commands;
    }

    /// <summary>Whether a write has a known opcode, the right length, and a choice within its range.</summary>
    public static CommandResult Validate(byte[] frame)
    {
        int size = frame.Length - HeaderSize;
        if (size < 0 || frame.Length > Gatt.MaxFrameSize)
        {
            return CommandResult.Malformed;
        }

        int choice = size == 1 ? frame[HeaderSize] : int.MaxValue;
        return (Opcode)frame[0] switch
        {
            Opcode.Zero or Opcode.ResetAlarm or Opcode.Sleep or Opcode.ForgetSite => Require(size == 0),
            Opcode.Anchor => Require(size == 5),
            Opcode.SetMethod => Require(choice <= (int)Method.ConstantCompensation),
            Opcode.SetProfile => Require(choice <= (int)Profile.Care),
            Opcode.Evacuate => Require(choice <= 1),
            Opcode.SetRawStream => Require(choice <= (int)RawStreamMode.OnFromRestart),
            Opcode.RunCheck => Require(choice >= (int)SensorCheck.SelfTest && choice <= (int)SensorCheck.CalibrateMagnetometer),
            Opcode.BeginSite => Require(size == 2),
            Opcode.SiteData => Require(size > 2),
            Opcode.CommitSite => Require(size == 4),
            _ => CommandResult.UnknownOpcode,
        };
    }

    /// <summary>Null unless <see cref="Validate"/> accepts the write.</summary>
    public static ControlWrite? Decode(byte[] frame, out int token)
    {
        token = 0;
        if (Validate(frame) != CommandResult.Accepted)
        {
            return null;
        }

        token = Bytes.Read(frame, 1, 2);
        var command = new ControlWrite((Opcode)frame[0], frame.Length - HeaderSize);
        Array.Copy(frame, HeaderSize, command.Arguments, 0, command.Arguments.Length);
        return command;
    }

    public byte[] Encode(int token)
    {
        var frame = new byte[HeaderSize + Arguments.Length];
        frame[0] = (byte)Opcode;
        Bytes.Write(frame, 1, 2, token);
        Array.Copy(Arguments, 0, frame, HeaderSize, Arguments.Length);
        return frame;
    }

    private static CommandResult Require(bool isWellFormed) => isWellFormed ? CommandResult.Accepted : CommandResult.Malformed;

    private static ControlWrite WithByte(Opcode opcode, int value) => new ControlWrite(opcode, 1).With(0, 1, value);

    private ControlWrite With(int offset, int size, int value)
    {
        Bytes.Write(Arguments, offset, size, value);
        return this;
    }
}
