namespace Aed.Link.Beacons;

/// <summary>One element of an advertisement, which goes on the air as length, type and data.</summary>
internal sealed record AdvertisingStructure(byte Type, byte[] Data)
{
    public const byte Flags = 0x01;
    public const byte ServiceUuids = 0x03;
    public const byte ServiceData = 0x16;
    public const byte ManufacturerData = 0xFF;

    /// <summary>Stops at padding, or at a structure that is cut short.</summary>
    public static IEnumerable<AdvertisingStructure> Split(byte[] advertisingData)
    {
        for (int start = 0; start < advertisingData.Length;)
        {
            int end = start + 1 + advertisingData[start];
            if (advertisingData[start] == 0 || end > advertisingData.Length)
            {
                yield break;
            }

            yield return new AdvertisingStructure(advertisingData[start + 1], advertisingData[(start + 2)..end]);
            start = end;
        }
    }
}
