using Aed.Firmware.Application;
using Aed.Firmware.Protocol;

namespace Aed.Firmware.NanoTests;

using nanoFramework.TestFramework;

/// <summary>The arithmetic that an interpreter could get wrong: signs, shifts, narrowing and 64 bits.</summary>
[TestClass]
public class ProtocolCases
{
    [TestMethod]
    public void The_checksum_gives_the_standard_check_value()
    {
        byte[] digits = { 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39 };
        Assert.AreEqual(unchecked((int)0xCBF43926), Bytes.Crc32(digits, 0, digits.Length));
    }

    [TestMethod]
    public void Signatures_match_the_test_vectors_of_the_SipHash_authors()
    {
        byte[] key = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };
        byte[] message = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14 };
        Assert.IsTrue(SipHash.Of(key, new byte[] { 0 }) == 0x74F839C593DC67FD);
        Assert.IsTrue(SipHash.Of(key, message) == unchecked((long)0xA129CA6149BE45E5));
    }

    [TestMethod]
    public void The_history_gives_extreme_readings_back_after_it_has_wrapped()
    {
        const int Count = 4000;
        var history = new ReadingHistory();
        for (int i = 0; i < Count; i++)
        {
            history.Append(Extreme(i));
        }

        Assert.IsTrue(history.OldestSequence > 0);
        var past = new ReadingFrame();
        for (history.Seek(0); history.CursorSequence < Count;)
        {
            history.ReadNext(past);
            Assert.AreEqual(ChecksumOf(Extreme(past.Sequence)), ChecksumOf(past));
        }
    }

    [TestMethod]
    public void A_reading_in_a_basement_keeps_its_signs()
    {
        var frame = new byte[ReadingFrame.Size];
        new ReadingFrame { HeightCm = -640, Floor = -2, Sequence = 0x1FFFFFF }.Encode(frame);

        ReadingFrame reading = ReadingFrame.Decode(frame)!;
        Assert.AreEqual(-640, reading.HeightCm);
        Assert.AreEqual(-2, reading.Floor);
        Assert.AreEqual(0xFFFFFF, reading.Sequence);
    }

    [TestMethod]
    public void Counters_unwrap_in_both_directions()
    {
        Assert.IsTrue(Bytes.Unwrap(3, 16, 65530) == 65539);
        Assert.IsTrue(Bytes.Unwrap(65530, 16, 65539) == 65530);
        Assert.IsTrue(Bytes.Unwrap(65530, 16, 3) == 65530);
    }

    [TestMethod]
    public void An_emulated_beacon_names_its_basement()
    {
        var site = new SiteTable { Id = -5, Levels = new sbyte[] { -1, 0 } };
        byte[] advertisement = BeaconAdvertisement.Build(BeaconFloors.Emulate(site, -1, BeaconFormat.IBeacon));
        Assert.AreEqual(-1, BeaconFloors.LevelOf(site, BeaconAdvertisement.Parse(advertisement)!));
    }

    [TestMethod]
    public void The_history_gives_back_a_descent()
    {
        var history = new ReadingHistory();
        var reading = new ReadingFrame();
        for (int i = 0; i < 300; i++)
        {
            reading.UptimeDs = 2 * i;
            reading.HeightCm = -i * i;
            reading.Floor = -i / 100;
            history.Append(reading);
        }

        history.Seek(250);
        history.ReadNext(reading);
        Assert.AreEqual(500, reading.UptimeDs);
        Assert.AreEqual(-62500, reading.HeightCm);
        Assert.AreEqual(-2, reading.Floor);
    }

    // Every fourth reading swings each field from one end of its range to the other.
    private static ReadingFrame Extreme(int sequence)
    {
        bool isHigh = sequence % 8 < 4;
        return new ReadingFrame
        {
            Sequence = sequence,
            UptimeDs = sequence * 500000,
            HeightCm = isHigh ? ReadingFrame.MaxHeightCm - (55 * (sequence % 3)) : -ReadingFrame.MaxHeightCm,
            SigmaCode = isHigh ? 255 : 0,
            Floor = isHigh ? 127 : ReadingFrame.NoFloor,
            Steps = isHigh ? int.MaxValue : 0,
            MotionlessS = isHigh ? ReadingFrame.MaxMotionlessS : 0,
            Conditions = isHigh ? ushort.MaxValue : 0,
        };
    }

    private static int ChecksumOf(ReadingFrame reading)
    {
        var frame = new byte[ReadingFrame.Size];
        reading.Encode(frame);
        return Bytes.Crc32(frame, 0, frame.Length);
    }
}
