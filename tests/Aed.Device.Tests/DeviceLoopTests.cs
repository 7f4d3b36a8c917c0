using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class DeviceLoopTests
{
    [Fact]
    public void A_wearer_who_climbs_two_storeys_is_reported_two_floors_up()
    {
        using var bench = new Bench(new Route().Stand(8).Walk(5).Storey(3.2).Storey(3.2).Walk(8).Stand(5));
        bench.Run(3).Connect().AnchorOn(0).Run(70);

        Assert.Equal(2, bench.Readings[^1].Floor);
        Assert.Equal(6.4, bench.Readings[^1].HeightM, 0.8);
        Assert.Equal(350, bench.Readings.Count);
        Assert.All(bench.Readings, reading => Assert.Equal(0, reading.Conditions & ~ConditionBits.PressureRejected));
        Assert.Equal((0x71, 0x48, 0x58), (bench.Info.ImuId, bench.Info.MagnetometerId, bench.Info.BarometerId));
        Assert.Equal((0, 0, 0), (bench.Status.BusErrors, bench.Status.FifoOverruns, bench.Status.SensorRestarts));
    }
}
