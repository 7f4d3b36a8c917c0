using System.Numerics;
using Aed.Emulation;
using Aed.Firmware.Protocol;
using Aed.Link;

namespace Aed.Device.Tests;

public sealed class AirTests : IDisposable
{
    private readonly Bench _bench = Bench.AtRest().Run(2);

    [Fact]
    public void Distance_and_slabs_weaken_the_signal_until_it_is_lost()
    {
        _bench.Air.Propagation = new Propagation { FadingDb = 0 };
        _bench.Wearable.Position = new Vector3(0, 0, 1);

        Assert.Equal(-59, _bench.Air.SignalDbm(_bench.Wearable, new Vector3(1, 0, 1)));
        Assert.Equal(-81, _bench.Air.SignalDbm(_bench.Wearable, new Vector3(10, 0, 1)));
        Assert.Equal(-87, _bench.Air.SignalDbm(_bench.Wearable, new Vector3(0, 0, 4)));
        Assert.Null(_bench.Air.SignalDbm(_bench.Wearable, new Vector3(0, 0, 7)));
    }

    [Fact]
    public async Task A_wearable_advertises_until_one_host_has_it()
    {
        var other = _bench.Air.RadioAt(Vector3.UnitX);
        using var stop = new CancellationTokenSource();
        await using var sightings = other.ScanAsync(stop.Token).GetAsyncEnumerator();
        var first = sightings.MoveNextAsync();
        _bench.Run(1);
        Assert.True(await first);
        Assert.Equal(("02:AE:D0:00:00:01", "AED-0001"), (sightings.Current.Address, sightings.Current.Name));

        _bench.Connect();
        var second = sightings.MoveNextAsync();
        _bench.Run(3);
        Assert.False(second.IsCompleted);
        await Assert.ThrowsAsync<LinkLostException>(() => other.ConnectAsync(_bench.Wearable.Address, default));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await second);
    }

    [Fact]
    public void A_fading_link_loses_frames_before_it_drops()
    {
        _bench.Connect().Run(1).Wearable.IsShielded = true;
        int heard = _bench.Run(0.2).Readings.Count;

        Assert.Equal(1.8, _bench.RunUntil(() => _bench.Link.Closed.IsCompleted, 5), 0.3);
        Assert.Equal(heard, _bench.Readings.Count);
        Assert.Throws<LinkLostException>(() => _bench.Progress);
    }

    [Fact]
    public void The_radio_holds_the_firmware_to_the_rules_of_the_real_stack()
    {
        var radio = _bench.Connect().Wearable.Radio;

        Assert.Throws<InvalidOperationException>(radio.StartScan);
        Assert.Throws<InvalidOperationException>(() => radio.Notify(Characteristic.Readings, new byte[21]));
        Assert.NotEqual(CommandResult.Accepted, _bench.Write(Gatt.Control, new byte[21]));
    }

    public void Dispose() => _bench.Dispose();
}
