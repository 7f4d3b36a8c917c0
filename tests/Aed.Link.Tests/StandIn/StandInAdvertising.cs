using System.Collections.Concurrent;
using System.Globalization;
using Tmds.DBus.Protocol;

namespace Aed.Link.Tests.StandIn;

/// <summary>org.bluez.LEAdvertisingManager1: reads a client's LEAdvertisement1 and puts its packet on the air.</summary>
internal sealed class StandInAdvertising(DBusConnection bus, IRadio radio)
{
    private const int MaxPacketBytes = 31;

    private readonly ConcurrentDictionary<string, (byte[] Packet, IAsyncDisposable Broadcast)> _active = new();

    public int Slots { get; set; } = 5;

    public IReadOnlyList<byte[]> Packets => [.. _active.Values.Select(active => active.Packet)];

    public async Task RegisterAsync(string client, string path)
    {
        if (_active.Count >= Slots)
        {
            throw BlueZStandIn.Error("NotPermitted", "Maximum advertisements reached");
        }

        var properties = await bus.CallMethodAsync(
            GetAll(client, path), (reply, _) => reply.GetBodyReader().ReadDictionaryOfStringToVariantValue());
        if (properties["Type"].GetString() != "broadcast" || properties.ContainsKey("Discoverable"))
        {
            throw BlueZStandIn.Error("InvalidArguments", "Invalid arguments in method call");
        }

        byte[] packet = [.. Structures(properties).SelectMany(structure => structure.Prepend((byte)structure.Length))];
        _active[client + path] = packet.Length <= MaxPacketBytes
            ? (packet, await radio.AdvertiseAsync(packet, default))
            : throw BlueZStandIn.Error("InvalidLength", "Advertising data too long");
    }

    public async Task UnregisterAsync(string client, string path) => await (_active.TryRemove(client + path, out var active)
        ? active.Broadcast.DisposeAsync()
        : throw BlueZStandIn.Error("DoesNotExist", "Does Not Exist"));

    private static IEnumerable<byte[]> Structures(Dictionary<string, VariantValue> properties)
    {
        if (properties["ServiceUUIDs"].GetArray<string>() is { Length: > 0 } uuids)
        {
            yield return [0x03, .. uuids.SelectMany(ShortUuid)];
        }

        foreach (var (company, data) in properties["ManufacturerData"].GetDictionary<ushort, VariantValue>())
        {
            yield return [0xFF, (byte)company, (byte)(company >> 8), .. data.GetArray<byte>()];
        }

        foreach (var (uuid, data) in properties["ServiceData"].GetDictionary<string, VariantValue>())
        {
            yield return [0x16, .. ShortUuid(uuid), .. data.GetArray<byte>()];
        }

        foreach (var (type, data) in properties["Data"].GetDictionary<byte, VariantValue>())
        {
            // Types that another property handles may not be given raw.
            yield return type is 0x01 or 0x03 or 0x16 or 0xFF
                ? throw BlueZStandIn.Error("Failed", "Failed to parse advertisement.")
                : [type, .. data.GetArray<byte>()];
        }
    }

    private static byte[] ShortUuid(string uuid) =>
        BitConverter.GetBytes(ushort.Parse(uuid, NumberStyles.HexNumber, CultureInfo.InvariantCulture));

    private MessageBuffer GetAll(string client, string path)
    {
        using var writer = bus.GetMessageWriter();
        writer.WriteMethodCallHeader(client, path, "org.freedesktop.DBus.Properties", "GetAll", "s");
        writer.WriteString("org.bluez.LEAdvertisement1");
        return writer.CreateMessage();
    }
}
