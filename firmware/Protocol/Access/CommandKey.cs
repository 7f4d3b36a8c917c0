using System;

namespace Aed.Firmware.Protocol;

/// <summary>The secret with which a wearable's commands are signed. Writing it to a keyless wearable enrols that.</summary>
internal sealed class CommandKey
{
    public const int SaltSize = 4;
    public const int Size = SipHash.KeySize + SaltSize;
    public const int SignatureSize = 8;

    // The secret, then the salt.
    private readonly byte[] _bytes;

    private CommandKey(byte[] bytes) => _bytes = bytes;

    /// <summary>Public, and of no meaning to the wearable: with it, a host can work the secret out again.</summary>
    public int Salt => Bytes.Read(_bytes, SipHash.KeySize, SaltSize);

    /// <summary>Public: it lets a host see whether it has the right secret.</summary>
    public int Check => (int)SipHash.Of(_bytes, new byte[0]);

    /// <summary>Takes the first 16 bytes of the secret.</summary>
    public static CommandKey From(byte[] secret, int salt)
    {
        var bytes = new byte[Size];
        Array.Copy(secret, 0, bytes, 0, SipHash.KeySize);
        Bytes.Write(bytes, SipHash.KeySize, SaltSize, salt);
        return new CommandKey(bytes);
    }

    /// <summary>Null for the wrong length.</summary>
    public static CommandKey? Decode(byte[] frame) => frame.Length == Size ? new CommandKey(frame) : null;

    public byte[] Encode() => _bytes;

    /// <summary>The command followed by its signature, which holds for this token only.</summary>
    public byte[] Sign(byte[] command, long token)
    {
        var frame = new byte[command.Length + SignatureSize];
        Array.Copy(command, 0, frame, 0, command.Length);
        Bytes.WriteLong(frame, command.Length, SignatureOf(command, token));
        return frame;
    }

    /// <summary>The command in a signed frame, or null unless it was signed with this key and token.</summary>
    public byte[]? Verify(byte[] frame, long token)
    {
        if (frame.Length < SignatureSize)
        {
            return null;
        }

        var command = new byte[frame.Length - SignatureSize];
        Array.Copy(frame, 0, command, 0, command.Length);
        return Bytes.ReadLong(frame, command.Length, SignatureSize) == SignatureOf(command, token) ? command : null;
    }

    private long SignatureOf(byte[] command, long token)
    {
        var message = new byte[sizeof(long) + command.Length];
        Bytes.WriteLong(message, 0, token);
        Array.Copy(command, 0, message, sizeof(long), command.Length);
        return SipHash.Of(_bytes, message);
    }
}
