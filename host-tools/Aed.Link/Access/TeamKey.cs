using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Aed.Firmware.Protocol;

namespace Aed.Link.Access;

/// <summary>
/// The secret that a team's computers share. Each wearable gets a key of its own made from it, so a lost wearable gives away
/// nothing of the others.
/// </summary>
internal sealed class TeamKey(byte[] secret)
{
    public const int Size = 32;

    /// <summary>For simulated wearables, which do not outlive the process either.</summary>
    public static TeamKey OfThisProcess { get; } = new(RandomNumberGenerator.GetBytes(Size));

    /// <summary>For a host whose key cannot be read. It must enrol nobody, or the team would lose that wearable.</summary>
    public static TeamKey None { get; } = new(RandomNumberGenerator.GetBytes(Size));

    /// <summary>The salt is fresh, so a device that poses as another learns nothing of that one's key.</summary>
    public CommandKey NewKeyFor(string wearableId) =>
        Derive(wearableId, BinaryPrimitives.ReadInt32LittleEndian(RandomNumberGenerator.GetBytes(CommandKey.SaltSize)));

    /// <summary>Null unless this team enrolled the wearable.</summary>
    public CommandKey? FindKeyOf(string wearableId, AccessFrame access)
    {
        var key = Derive(wearableId, access.KeySalt);
        return access.IsEnrolled && key.Check == access.KeyCheck ? key : null;
    }

    private CommandKey Derive(string wearableId, int salt) =>
        CommandKey.From(HMACSHA256.HashData(secret, Encoding.ASCII.GetBytes($"{wearableId}:{salt:X8}")), salt);
}
