using Aed.Firmware.Protocol;
using CsCheck;

namespace Aed.Device.Tests;

public sealed class DecoderTests
{
    private static readonly Dictionary<string, (int Size, Func<byte[], byte[]?> Recode)> Codecs = new()
    {
        ["reading"] = Codec(ReadingFrame.Size, ReadingFrame.Decode, frame => frame.Encode),
        ["progress"] = Codec(ProgressFrame.Size, ProgressFrame.Decode, frame => frame.Encode),
        ["stride"] = Codec(StrideFrame.Size, StrideFrame.Decode, frame => frame.Encode),
        ["raw"] = (RawFrame.Size, bytes => RawFrame.Decode(bytes) is { } frame ? Encoded(frame) : null),
        ["status"] = Codec(StatusFrame.Size, StatusFrame.Decode, frame => frame.Encode),
        ["info"] = Codec(InfoFrame.Size, InfoFrame.Decode, frame => frame.Encode),
        ["history"] = (HistoryRequest.Size, bytes => HistoryRequest.Decode(bytes)?.Encode()),
        ["control"] = (ControlWrite.HeaderSize, bytes => ControlWrite.Decode(bytes)?.Encode()),
        ["access"] = Codec(AccessFrame.Size, AccessFrame.Decode, frame => frame.Encode),
        ["enrolment"] = (CommandKey.Size, bytes => CommandKey.Decode(bytes)?.Encode()),
    };

    public static TheoryData<string> Names => [.. Codecs.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Any_bytes_are_refused_or_lose_nothing_but_reserved_bits(string name)
    {
        var (size, recode) = Codecs[name];
        int accepted = 0;
        foreach (byte[] bytes in Gen.Byte.Array[0, 24].Cases(count: 5000))
        {
            if (recode(bytes) is { } again)
            {
                accepted++;
                Assert.InRange(again.Length, size, Math.Min(bytes.Length, Gatt.MaxFrameSize));
                Assert.Equal(bytes[..again.Length].Select((value, i) => (byte)(value & ~ReservedBits(name, bytes, i))), again);
            }
        }

        Assert.True(accepted > 0);
    }

    [Fact]
    public void A_damaged_site_table_is_refused_or_is_valid_and_encodes_to_the_same_bytes()
    {
        var site = Bench.Site();
        (site.BeaconKeys, site.BeaconLevels) = ([1, -2], [0, 3]);
        byte[] sound = site.Encode();
        int refused = 0;
        var cases = Gen.Select(Gen.Int[0, sound.Length - 1], Gen.Byte, Gen.Int[-20, 5]);
        foreach (var (offset, value, cut) in cases.Cases(count: 5000))
        {
            byte[] bytes = [.. sound];
            bytes[offset] = value;
            bytes = cut > 0 ? bytes[..offset] : bytes;
            var decoded = SiteTable.Decode(bytes);
            refused += decoded is null ? 1 : 0;
            Assert.True(decoded is null || (decoded.IsValid() && decoded.Encode().SequenceEqual(bytes)));
        }

        Assert.InRange(refused, 1000, 4000);
    }

    [Fact]
    public void A_damaged_advertisement_never_throws_and_a_cut_one_is_no_beacon()
    {
        var site = Bench.Site();
        foreach (var (format, offset, value) in Gen.Select(Gen.Enum<BeaconFormat>(), Gen.Int[0, 30], Gen.Byte).Cases(count: 5000))
        {
            byte[] bytes = BeaconAdvertisement.Build(BeaconFloors.Emulate(site, 2, format));
            Assert.Null(BeaconAdvertisement.Parse(bytes[..(offset % bytes.Length)]));

            bytes[offset % bytes.Length] = value;
            int level = BeaconAdvertisement.Parse(bytes) is { } beacon ? BeaconFloors.LevelOf(site, beacon) : BeaconFrame.NoLevel;
            Assert.True(level == BeaconFrame.NoLevel || site.HasLevel(level));
        }
    }

    [Theory]
    [InlineData("020106 052518176004", 3, -59)]
    [InlineData("082517 0A00F6FF F8 13", -1, -67)]
    [InlineData("032510FD", 0, -59)]
    [InlineData("032510FE", 1, -59)]
    [InlineData("03251000", BeaconFrame.NoLevel, -59)]
    [InlineData("032510FC", BeaconFrame.NoLevel, -59)]
    [InlineData("032510FF", BeaconFrame.NoLevel, -59)]
    [InlineData("0125", BeaconFrame.NoLevel, -59)]
    public void Indoor_positioning_follows_the_standard(string hex, int level, int powerAt1MDbm)
    {
        var beacon = BeaconAdvertisement.Parse(Convert.FromHexString(hex.Replace(" ", "")))!;
        Assert.Equal((level, powerAt1MDbm), (beacon.Level, beacon.PowerAt1MDbm));
    }

    [Theory]
    [InlineData(53.5, 10, 53.5004, 10, true)]
    [InlineData(53.5, 10, 53.5005, 10, false)]
    [InlineData(60, 10, 60, 10.00085, true)]
    [InlineData(60, 10, 60, 10.00095, false)]
    [InlineData(-17, 179.9999, -17, -179.9999, true)]
    [InlineData(90, 0, -90, 0, false)]
    public void A_position_belongs_to_the_site_within_its_radius(
        double siteNorth, double siteEast, double north, double east, bool isWithin)
    {
        var site = Bench.Site();
        (site.Latitude, site.Longitude) = (BeaconFrame.ToLatitude(siteNorth), BeaconFrame.ToLongitude(siteEast));
        var beacon =
            new BeaconFrame { Level = 1, Latitude = BeaconFrame.ToLatitude(north), Longitude = BeaconFrame.ToLongitude(east) };

        Assert.Equal(isWithin, BeaconFloors.LevelOf(site, beacon) == 1);
    }

    [Fact]
    public void Sigma_is_rounded_up_by_at_most_a_tenth()
    {
        foreach (float sigmaM in Gen.Int[100, 75000].Cases(count: 3000).Select(millimetres => millimetres / 1000f))
        {
            Assert.InRange(
                new ReadingFrame { SigmaCode = ReadingFrame.ToSigmaCode(sigmaM) }.SigmaM, sigmaM - 0.002, sigmaM * 1.101);
        }

        Assert.Equal(byte.MaxValue, ReadingFrame.ToSigmaCode(float.NaN));
        Assert.Equal(byte.MaxValue, ReadingFrame.ToSigmaCode(float.PositiveInfinity));
    }

    [Fact]
    public void A_counter_unwraps_from_anywhere_within_half_its_period()
    {
        var cases = Gen.Select(Gen.Long[0, uint.MaxValue], Gen.Int[13, 24], Gen.Int[-499, 499]);
        foreach (var (count, bits, share) in cases.Cases(count: 3000))
        {
            long near = Math.Max(0, count + ((1L << bits) * share / 1000));
            Assert.Equal(count, Bytes.Unwrap((int)(count & ((1L << bits) - 1)), bits, near));
        }
    }

    internal static byte[] Encoded(int size, Action<byte[]> encode)
    {
        var frame = new byte[size];
        encode(frame);
        return frame;
    }

    internal static byte[] Encoded(RawFrame raw) => Encoded(RawFrame.Size, frame =>
    {
        short[] motion = raw.Motion;
        RawFrame.Encode(frame, raw.Index, raw.IsInStance, motion[0], motion[1], motion[2], motion[3], motion[4], motion[5]);
        if (raw.HasPressure)
        {
            RawFrame.AttachPressure(frame, raw.Pressure);
        }
        else if (raw.HasField)
        {
            RawFrame.AttachField(frame, raw.Field);
        }
    });

    /// <summary>Decodes bytes and encodes the result again, or gives null.</summary>
    private static (int, Func<byte[], byte[]?>) Codec<T>(int size, Func<byte[], T?> decode, Func<T, Action<byte[]>> encoder)
        where T : class => (size, bytes => decode(bytes) is { } frame ? Encoded(size, encoder(frame)) : null);

    private static int ReservedBits(string name, byte[] bytes, int offset) => (name, offset) switch
    {
        ("reading", 13) => 0x68,
        ("status", 12) or ("info", 6) => 0xFC,
        ("access", 0) => 0xFE,
        ("raw", >= 17) => bytes[1] >= 0x80 ? 0 : 0xFF,
        ("raw", >= 14) => bytes[1] >= 0x40 ? 0 : 0xFF,
        _ => 0,
    };
}
