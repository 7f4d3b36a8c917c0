using Aed.Firmware.Estimation;
using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class ControlPointTests : IDisposable
{
    private readonly Bench _bench = Bench.AtRest().Run(3);

    [Theory]
    [InlineData("", "Malformed")]
    [InlineData("0300", "Malformed")]
    [InlineData("0405", "Malformed")]
    [InlineData("0503", "Malformed")]
    [InlineData("0602", "Malformed")]
    [InlineData("0900", "Malformed")]
    [InlineData("10FFFF", "Malformed")]
    [InlineData("11", "Malformed")]
    [InlineData("7F", "UnknownOpcode")]
    [InlineData("020800000001", "WrongSite")]
    [InlineData("020700000009", "UnknownFloor")]
    [InlineData("1101", "BadUpload")]
    [InlineData("1200000000", "BadUpload")]
    public void A_bad_command_is_refused_by_name_and_changes_nothing(string command, string refusal)
    {
        long token = _bench.Connect().AnchorOn(2).Access.Token;
        byte[] info = _bench.Read(Gatt.Info);

        Assert.Equal(refusal, _bench.Try(Convert.FromHexString(command)).ToString());
        Assert.Equal((token, 2), (_bench.Run(1).Access.Token, _bench.Latest.Floor));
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
            var write = new byte[1 + (random.Next(3) == 0 ? random.Next(12) : random.Next(3))];
            random.GetItems<byte>([0, 0, 1, 1, 2, 3, 255], write);
            write[0] = (byte)random.Next(0x15);
            outcomes.Add(_bench.Try(write));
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
        Assert.Equal(CommandResult.BadUpload, _bench.Send([upload[0], upload[2], upload[1], .. upload[3..^1]]).Try(upload[^1]));
        Assert.Equal(CommandResult.BadUpload, _bench.Try(upload[1]));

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
