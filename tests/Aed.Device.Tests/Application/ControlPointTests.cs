using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Link;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class ControlPointTests : IDisposable
{
    private readonly Bench _bench = Bench.AtRest().Run(3);

    [Fact]
    public void An_unpaired_host_can_watch_but_neither_command_nor_read_the_address()
    {
        _bench.Connect(pair: false).Run(1);

        Assert.NotEmpty(_bench.Readings);
        Assert.Equal(CommandResult.NotPaired, _bench.Try(ControlWrite.Evacuate(true)));
        Assert.Throws<GattRefusedException>(() => _bench.Read(Gatt.SiteAddress));
        Assert.False(_bench.Run(1).Shows(ConditionBits.EvacuationOrdered));
    }

    [Fact]
    public void A_command_acts_once_and_never_after_a_reboot()
    {
        byte[] order = ControlWrite.Evacuate(true).Encode(_bench.Connect().Progress.CommandToken);
        Assert.Equal(CommandResult.Accepted, _bench.Write(Gatt.Control, order));
        _bench.Send(ControlWrite.Evacuate(false));
        Assert.Equal(CommandResult.Stale, _bench.Write(Gatt.Control, order));

        byte[] delayed = ControlWrite.Evacuate(true).Encode(_bench.Progress.CommandToken);
        Assert.Equal(CommandResult.Stale, _bench.Reboot().Connect().Write(Gatt.Control, delayed));
        Assert.False(_bench.Run(1).Shows(ConditionBits.EvacuationOrdered));
    }

    [Fact]
    public void The_token_wraps()
    {
        _bench.Connect().Wearable.Firmware.Parts.Link.CommandToken = ushort.MaxValue;
        Assert.Equal(1, _bench.Send(ControlWrite.Zero(), ControlWrite.Zero()).Progress.CommandToken);
    }

    [Theory]
    [InlineData("", "Malformed")]
    [InlineData("03TT", "Malformed")]
    [InlineData("03TTTT00", "Malformed")]
    [InlineData("04TTTT05", "Malformed")]
    [InlineData("05TTTT03", "Malformed")]
    [InlineData("06TTTT02", "Malformed")]
    [InlineData("09TTTT00", "Malformed")]
    [InlineData("10TTTTFFFF", "Malformed")]
    [InlineData("7FTTTT", "UnknownOpcode")]
    [InlineData("02TTTT0800000001", "WrongSite")]
    [InlineData("02TTTT0700000009", "UnknownFloor")]
    [InlineData("11TTTT000001", "BadUpload")]
    [InlineData("12TTTT00000000", "BadUpload")]
    public void A_bad_write_is_refused_by_name_and_changes_nothing(string write, string refusal)
    {
        int token = _bench.Connect().AnchorOn(2).Progress.CommandToken;
        byte[] info = _bench.Read(Gatt.Info);
        string hex = write.Replace("TTTT", $"{token & 0xFF:X2}{token >> 8:X2}").Replace("TT", "00");

        Assert.Equal(refusal, _bench.Write(Gatt.Control, Convert.FromHexString(hex)).ToString());
        Assert.Equal((token, 2), (_bench.Run(1).Progress.CommandToken, _bench.Latest.Floor));
        Assert.Equal(info, _bench.Read(Gatt.Info));
    }

    [Fact]
    public void Arbitrary_writes_never_stop_the_loop()
    {
        var random = new Random(1);
        var outcomes = new HashSet<CommandResult>();
        _bench.Connect();
        for (int i = 0; i < 2000; i++)
        {
            var write = new byte[3 + (random.Next(3) == 0 ? random.Next(18) : random.Next(3))];
            random.GetItems<byte>([0, 0, 1, 1, 2, 3, 255], write);
            write[0] = (byte)random.Next(0x15);
            Bytes.Write(write, 1, 2, _bench.Progress.CommandToken);
            outcomes.Add(_bench.Write(Gatt.Control, write));
            _bench.Run(0.05);
        }

        Assert.Equal(500, _bench.Readings.Count);
        Assert.Superset(
            new HashSet<CommandResult> { CommandResult.Accepted, CommandResult.Malformed, CommandResult.BadUpload }, outcomes);
    }

    [Fact]
    public void The_largest_site_uploads_and_outlives_a_reboot()
    {
        var site = new SiteTable
        {
            Id = -1,
            Levels = [.. Enumerable.Range(-8, SiteTable.MaxFloors).Select(level => (sbyte)level)],
            HeightsCm = [.. Enumerable.Range(-8, SiteTable.MaxFloors).Select(level => level * 400)],
            Landings = new byte[SiteTable.MaxFloors],
            BeaconKeys = new int[SiteTable.MaxBeacons],
            BeaconLevels = new sbyte[SiteTable.MaxBeacons],
            Address = [.. Enumerable.Repeat((byte)'x', SiteTable.MaxAddressSize)],
        };
        var info = _bench.Connect().Upload(site).Send(ControlWrite.Anchor(-1, -8)).Reboot().Connect().Info;

        Assert.Equal(
            (128, 64, Bytes.Crc32(site.Encode(), 0, SiteTable.MaxSize)), (info.FloorCount, info.BeaconCount, info.SiteCrc));
        Assert.Equal(site.Address, _bench.Read(Gatt.SiteAddress));
        Assert.Equal(-8, _bench.Latest.Floor);
    }

    [Fact]
    public void An_upload_that_is_cut_short_disordered_or_damaged_leaves_the_old_site()
    {
        var upload = ControlWrite.UploadSite(Bench.Site(id: 8).Encode());
        _bench.Connect().AnchorOn(2).Send(upload[..^1]).Disconnect().Connect();
        Assert.Equal(CommandResult.BadUpload, _bench.Try(upload[^1]));
        Assert.Equal(CommandResult.BadUpload, _bench.Send(upload[..2]).Try(upload[3]));
        Assert.Equal(CommandResult.BadUpload, _bench.Try(upload[^1]));

        upload[2].Arguments[5] ^= 1;
        Assert.Equal(CommandResult.BadUpload, _bench.Send(upload[..^1]).Try(upload[^1]));

        var upsideDown = Bench.Site(id: 8);
        Array.Reverse(upsideDown.HeightsCm);
        upload = ControlWrite.UploadSite(upsideDown.Encode());
        Assert.Equal(CommandResult.BadUpload, _bench.Send(upload[..^1]).Try(upload[^1]));
        Assert.Equal((7, 2, true), (_bench.Run(1).Info.SiteId, _bench.Latest.Floor, _bench.Latest.IsFloorCertain));
    }

    [Fact]
    public void A_new_edition_of_the_site_keeps_the_floor_and_another_site_does_not()
    {
        var edition = Bench.Site();
        edition.HeightsCm[3] = 1000;
        Assert.Equal(2, _bench.Connect().AnchorOn(2).Upload(edition).Run(1).Latest.Floor);
        Assert.False(_bench.Upload(Bench.Site(id: 8)).Run(1).Latest.HasFloor);
        Assert.False(_bench.Reboot().Latest.HasFloor);
        Assert.Equal(0, _bench.Connect().Send(ControlWrite.ForgetSite()).Reboot().Connect().Info.FloorCount);
    }

    [Fact]
    public void Zero_and_method_reach_the_estimator()
    {
        using var rider = new Bench(new Route().Stand(5).Elevator(6.4).Stand(60));
        Assert.Equal(6.4, rider.Run(30).Latest.HeightM, 0.6);
        Assert.Equal(0, rider.Connect().Send(ControlWrite.Zero()).Run(1).Latest.HeightM, 0.1);

        rider.Send(ControlWrite.SetMethod(Method.Barometer));
        Assert.Equal(Method.Barometer, rider.Wearable.Firmware.Parts.Locator.Estimator.Method);
    }

    [Fact]
    public void The_raw_stream_ends_with_the_link()
    {
        var samples = _bench.Connect().StreamRaw();
        _bench.Run(1);
        int count = samples.Count;
        _bench.Disconnect().Connect().Subscribe(Gatt.Raw, frame => samples.Add(RawFrame.Decode(frame)!));
        _bench.Run(1);

        Assert.InRange(count, 72, 77);
        Assert.Equal(count, samples.Count);
    }

    public void Dispose() => _bench.Dispose();
}
