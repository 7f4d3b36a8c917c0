using System;
using Aed.Firmware.Estimation;

namespace Aed.Firmware.Protocol;

/// <summary>A command for the control point: an opcode and its arguments. A <see cref="CommandKey"/> signs it.</summary>
internal sealed class ControlWrite
{
    public const int HeaderSize = 1;
    public const int MaxArgumentsSize = Gatt.MaxFrameSize - HeaderSize - CommandKey.SignatureSize;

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
        int parts = (table.Length + MaxArgumentsSize - 1) / MaxArgumentsSize;
        var commands = new ControlWrite[parts + 2];
        commands[0] = new ControlWrite(Opcode.BeginSite, 2).With(0, 2, table.Length);
        for (int part = 0; part < parts; part++)
        {
            int offset = part * MaxArgumentsSize;
            int size = table.Length - offset < MaxArgumentsSize ? table.Length - offset : MaxArgumentsSize;
            commands[part + 1] = new ControlWrite(Opcode.SiteData, size);
            Array.Copy(table, offset, commands[part + 1].Arguments, 0, size);
        }

        commands[parts + 1] = new ControlWrite(Opcode.CommitSite, 4).With(0, 4, Bytes.Crc32(table, 0, table.Length));
        return commands;
    }

    /// <summary>Whether a write has a known opcode, the right length, and a choice within its range.</summary>
    public static CommandResult Validate(byte[] frame)
    {
        int size = frame.Length - HeaderSize;
        if (size < 0 || size > MaxArgumentsSize)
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
            Opcode.SiteData => Require(size > 0),
            Opcode.CommitSite => Require(size == 4),
            _ => CommandResult.UnknownOpcode,
        };
    }

    /// <summary>Null unless <see cref="Validate"/> accepts the write.</summary>
    public static ControlWrite? Decode(byte[] frame)
    {
        if (Validate(frame) != CommandResult.Accepted)
        {
            return null;
        }

        var command = new ControlWrite((Opcode)frame[0], frame.Length - HeaderSize);
        Array.Copy(frame, HeaderSize, command.Arguments, 0, command.Arguments.Length);
        return command;
    }

    public byte[] Encode()
    {
        var frame = new byte[HeaderSize + Arguments.Length];
        frame[0] = (byte)Opcode;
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
