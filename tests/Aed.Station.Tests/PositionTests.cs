using Aed.Station.State;

namespace Aed.Station.Tests;

/// <summary>A wearer who has just come in by the door of a building with a plan.</summary>
public sealed class PositionTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _plans = new();
    private Bench _bench;

    private PositionView Position => _bench.View().Position;

    public async Task InitializeAsync()
    {
        var site = Bench.TowerWithPlan(_plans);
        _bench = await Bench.StartAsync(Profile.Fire, options => options with { Site = site });
        _bench.Hear(_bench.Next() with { Floor = null });
        await _bench.Station.Entrances.AnchorAsync(Bench.First, site, site.Entrances[0]);
        _bench.Hear(OnGroundFloor());
        _bench.Hear(new Stride { WearerId = Bench.First, HeardAt = _bench.Now, Boot = 1, Number = 1, LengthM = 0.5 });
        await Bench.UntilAsync(() => Position is not null);
    }

    public async Task DisposeAsync() => await _bench.DisposeAsync();

    public void Dispose() => _plans.Dispose();

    [Fact]
    public async Task The_position_reaches_the_outputs_and_survives_a_restart_but_is_withheld_on_another_floor()
    {
        _bench.Hear(OnGroundFloor());
        var position = _bench.Output.Reports.Last().Position;
        Assert.InRange(double.Hypot(position.XM - 2, position.YM - 5), 0, 2);

        await _bench.RestartAsync();
        Assert.NotNull(Position);
        _bench.Hear(OnGroundFloor());
        await Bench.UntilAsync(() => Position?.Room == "Lobby");

        _bench.Hear(_bench.Next() with { Floor = 1 });
        Assert.Null(_bench.Output.Reports.Last().Position);
    }

    [Fact]
    public void Steps_taken_out_of_reach_widen_the_circle_of_someone_who_then_lies_still_and_many_void_it()
    {
        double sigmaM = Position.SigmaM;
        _bench.Hear(OnGroundFloor() with { Steps = 2 });
        Assert.Equal(sigmaM, Position.SigmaM);

        _bench.Hear(OnGroundFloor() with { Steps = 24, Conditions = Conditions.MotionlessAlarm });
        Assert.Equal(sigmaM + 6, _bench.Output.Alerts.Single().Wearer.Position.SigmaM, precision: 2);

        _bench.Hear(OnGroundFloor() with { Steps = 80 });
        Assert.Null(Position);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(120, false)]
    public void A_reboot_keeps_the_position_only_if_it_left_no_time_to_walk_away(int silentS, bool isKept)
    {
        _bench.Pass(silentS);
        _bench.Hear(OnGroundFloor() with { Boot = 2, UptimeS = 1 });
        Assert.Equal(isKept, Position is not null);
    }

    private Reading OnGroundFloor() => _bench.Next() with { Floor = 0 };
}
