using System.Text.RegularExpressions;
using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using static Aed.Device.Tests.DecoderTests;

namespace Aed.Device.Tests;

/// <summary>docs/protocol.md is frozen with the protocol. A failure here means that clients in the field would break.</summary>
public sealed partial class ProtocolPageTests
{
    private const long Token = 0x1122334455667788;

    private static readonly string Page = File.ReadAllText(Repository.PathOf("docs/protocol.md"));

    private static readonly SiteTable Site = new()
    {
        Id = 7,
        Latitude = BeaconFrame.ToLatitude(53.5),
        Longitude = BeaconFrame.ToLongitude(10),
        RadiusM = 50,
        Levels = [-1, 0],
        HeightsCm = [-320, 0],
        Landings = [1, SiteTable.UnknownLandings],
        BeaconKeys = [new BeaconFrame { Identity = [.. Enumerable.Range(1, 20).Select(value => (byte)value)] }.Key],
        BeaconLevels = [-1],
        Address = "Lab1"u8.ToArray(),
    };

    [Fact]
    public void Each_example_is_what_the_code_encodes()
    {
        var onPage = Example().Matches(Page).Select(match => (match.Groups[1].Value, match.Groups[2].Value.Replace(" ", "")));
        var encoded = Frames().Concat(Writes()).Select(example => (example.Name, Convert.ToHexString(example.Bytes)));

        Assert.Equal(onPage.Order(), encoded.Order());
    }

    [Fact]
    public void The_page_names_every_characteristic_opcode_and_error()
    {
        Assert.Contains($"`{Gatt.AltitudeService}`", Page);
        foreach (var entry in GattTable.Entries())
        {
            string uuid = entry.Uuid.ToString();
            Assert.Contains(
                entry.Service == Gatt.AltitudeService ? $"| `{uuid[..8]}` | {Describe(entry)} |" : $"`{uuid[4..8]}`", Page);
        }

        Assert.All(Enum.GetValues<Opcode>(), opcode => Assert.Contains($"| 0x{(int)opcode:X2} |", Page));
        Assert.All(Enum.GetValues<CommandResult>().Skip(1), result => Assert.Contains($" 0x{(int)result:X2} |", Page));
    }

    [Fact]
    public void The_table_of_characteristics_is_in_the_order_of_their_enum() => Assert.Equal(
        Enum.GetNames<Characteristic>().Select(name => (Guid)typeof(Gatt).GetProperty(name)!.GetValue(null)!),
        GattTable.Entries().Select(entry => entry.Uuid));

    private static string Describe(GattEntry entry) =>
        string.Join(", ", Enum.GetValues<GattAccess>().Where(entry.Has)).ToLowerInvariant();

    private static IEnumerable<(string Name, byte[] Bytes)> Frames()
    {
        yield return ("reading", Encoded(ReadingFrame.Size, new ReadingFrame
        {
            Boot = 346,
            Sequence = 1500,
            UptimeDs = 3012,
            HeightCm = -320,
            SigmaCode = ReadingFrame.ToSigmaCode(0.35f),
            Floor = -1,
            IsFloorCertain = true,
            Activity = Activity.StairsDown,
            Steps = 412,
            Conditions = ConditionBits.PressureRejected,
        }.Encode));
        yield return ("back-filled reading", Encoded(ReadingFrame.Size, new ReadingFrame
        {
            Boot = 346,
            Sequence = 1620,
            UptimeDs = 4210,
            HeightCm = 1123,
            SigmaCode = ReadingFrame.ToSigmaCode(1.5f),
            IsBackfill = true,
            Steps = 530,
            MotionlessS = 31,
            Conditions = ConditionBits.Lying | ConditionBits.MotionlessAlarm,
        }.Encode));

        var progress = new ProgressFrame { Boot = 346, UptimeDs = 4500, NextSequence = 1650, Steps = 530 };
        yield return ("progress", Encoded(ProgressFrame.Size, progress.Encode));

        var access = new AccessFrame { IsEnrolled = true, KeySalt = Bench.Key.Salt, KeyCheck = Bench.Key.Check, Token = Token };
        yield return ("access", Encoded(AccessFrame.Size, access.Encode));

        var stride = new StrideFrame { Boot = 346, Number = 206, UptimeDs = 3012, LengthMm = 1380, TurnMrad = -1571 };
        yield return ("stride", Encoded(StrideFrame.Size, stride.Encode));

        var raw =
            new RawFrame { Index = 1000, IsInStance = true, HasPressure = true, Pressure = (int)(101325 / RawFrame.PaPerCount) };
        new short[] { -12, 2048, 100, 0, -940, 3 }.CopyTo(raw.Motion, 0);
        new short[] { 133, -33, -267 }.CopyTo(raw.Field, 0);
        yield return ("raw with pressure", Encoded(raw));
        (raw.Index, raw.IsInStance, raw.HasPressure, raw.HasField) = (1001, false, false, true);
        yield return ("raw with field", Encoded(raw));

        yield return ("status", Encoded(StatusFrame.Size, new StatusFrame
        {
            Boot = 346,
            BatteryPercent = 80,
            BatteryMv = 4020,
            LoadPercent = 35,
            FifoOverruns = 1,
            BusErrors = 2,
            Check = SensorCheck.SelfTest,
            CheckFaults = CheckFaults.MagnetometerMissing,
        }.Encode));
        yield return ("info", Encoded(InfoFrame.Size, new InfoFrame
        {
            ImuId = 0x71,
            MagnetometerId = 0x48,
            BarometerId = 0x58,
            Profile = Profile.Fire,
            IsGyroscopeCalibrated = true,
            FloorCount = 2,
            BeaconCount = 1,
            SiteId = Site.Id,
            SiteCrc = Bytes.Crc32(Site.Encode(), 0, Site.Encode().Length),
        }.Encode));
    }

    private static IEnumerable<(string Name, byte[] Bytes)> Writes()
    {
        var upload = ControlWrite.UploadSite(Site.Encode());
        return
        [
            ("history request", new HistoryRequest { Boot = 346, FromSequence = 1501, EndSequence = 1650 }.Encode()),
            ("site table", Site.Encode()),
            ("enrolment", Bench.Key.Encode()),
            ("begin", Bench.Key.Sign(upload[0].Encode(), Token)),
            ("last part", Bench.Key.Sign(upload[4].Encode(), Token + 4)),
            ("commit", Bench.Key.Sign(upload[5].Encode(), Token + 5)),
            ("anchor", Bench.Key.Sign(ControlWrite.Anchor(7, -1).Encode(), Token + 6)),
            ("Indoor Positioning", Advertisement(BeaconFormat.IndoorPositioning)),
            ("iBeacon", Advertisement(BeaconFormat.IBeacon)),
            ("Eddystone-UID", Advertisement(BeaconFormat.EddystoneUid)),
        ];
    }

    private static byte[] Advertisement(BeaconFormat format) => BeaconAdvertisement.Build(BeaconFloors.Emulate(Site, -1, format));

    [GeneratedRegex(@"^\| ([^|]+) \| `((?:[0-9A-F]{2} )+[0-9A-F]{2})` \|", RegexOptions.Multiline)]
    private static partial Regex Example();
}
