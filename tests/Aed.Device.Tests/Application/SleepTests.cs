using System.Numerics;
using Aed.Firmware.Protocol;
using Aed.Recordings;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class SleepTests
{
    private const double LongerThanAnyWaitS = 400;

    [Fact]
    public void In_the_lab_it_sleeps_on_a_desk_and_wakes_on_its_floor_when_picked_up()
    {
        using var bench = new Bench(new Route().Walk(10).OnDesk(420).Walk(50));
        int boot = bench.Run(2).Connect().AnchorOn(2).Disconnect().Latest.Boot;
        Assert.InRange(bench.RunUntil(() => bench.Wearable.Board.IsAsleep, LongerThanAnyWaitS), 300, 330);
        Assert.True(bench.Wearable.Bus.Barometer.IsAsleep && bench.Wearable.Bus.Magnetometer.IsPoweredDown);
        Assert.False(bench.Wearable.Radio.IsAdvertising);

        bench.RunUntil(() => !bench.Wearable.Board.IsAsleep, 200);
        Assert.InRange(bench.Wearable.ElapsedS, 425, 445);
        Assert.Equal(
            (boot + 1, 2, 0), (bench.Run(3).Latest.Boot, bench.Latest.Floor, bench.Latest.Conditions & ConditionBits.ImuMissing));
    }

    [Fact]
    public void In_the_lab_it_stays_awake_for_a_host()
    {
        using var bench = Bench.AtRest().Run(2).Connect();
        bench.Wearable.Board.IsCharging = true;
        AssertStaysAwake(bench);
    }

    [Theory]
    [InlineData("Fire")]
    [InlineData("Care")]
    public void Outside_the_lab_stillness_alone_never_puts_it_to_sleep(string profile)
    {
        using var bench = Still(Enum.Parse<Profile>(profile));
        AssertStaysAwake(bench.Disconnect());
        Assert.False(bench.Shows(ConditionBits.Sleeping));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Docked_or_told_it_gives_notice_raises_no_alarm_and_sleeps(bool isDocked)
    {
        using var bench = Still(Profile.Fire);
        bench.Wearable.Board.IsCharging = isDocked;
        bench.Send(isDocked ? [] : [ControlWrite.Sleep()]);

        Assert.InRange(bench.RunUntil(() => bench.Wearable.Board.IsAsleep, 60), 30, 35);
        Assert.Equal(
            ConditionBits.Sleeping, bench.Readings[^1].Conditions & (ConditionBits.Sleeping | ConditionBits.MotionlessAlarm));
        Assert.True(bench.Link.Closed.IsCompleted);
    }

    [Theory]
    [InlineData("distress")]
    [InlineData("alarm")]
    [InlineData("evacuation")]
    [InlineData("dead IMU")]
    public void It_does_not_sleep_on_the_charger_while_help_may_be_needed(string reason)
    {
        using var bench = Still(Profile.Fire).Run(reason == "alarm" ? 35 : 0).Send(ControlWrite.Evacuate(reason == "evacuation"));
        bench.Wearable.Board.IsButtonDown = reason == "distress";
        bench.Wearable.Bus.Imu.IsBroken = reason == "dead IMU";
        bench.Wearable.Board.IsCharging = true;
        AssertStaysAwake(bench);
    }

    [Fact]
    public void After_a_fall_it_stays_awake_even_in_the_lab_and_refuses_the_order_to_sleep()
    {
        using var bench = new Bench(new Route().Stand(3).Walk(15).Fall().Hold(1000));
        AssertStaysAwake(bench);

        Assert.True(bench.Shows(ConditionBits.Fallen));
        Assert.Equal(CommandResult.Busy, bench.Connect().Try(ControlWrite.Sleep()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Walking_arms_it_again_whatever_it_was_told_or_is_plugged_into(bool isCharging)
    {
        using var bench = new Bench(new Route().Stand(5).Walk(45).Lie(200));
        bench.Wearable.Board.IsCharging = isCharging;
        bench.Run(2).Connect().Send(ControlWrite.SetProfile(Profile.Fire)).Send(isCharging ? [] : [ControlWrite.Sleep()]);

        Assert.True(bench.Run(1).Shows(ConditionBits.Sleeping));
        bench.RunUntil(() => bench.Shows(ConditionBits.MotionlessAlarm), 100);
    }

    [Fact]
    public void The_button_wakes_it_and_calls_for_help()
    {
        using var bench = Still(Profile.Care).Send(ControlWrite.Sleep()).Run(40);
        Assert.True(bench.Wearable.Board.IsAsleep);

        bench.Wearable.PressButton();
        Assert.Equal(ConditionBits.Distress, bench.Run(2).Latest.Conditions & (ConditionBits.Distress | ConditionBits.Sleeping));
    }

    [Fact]
    public void If_wake_on_motion_cannot_be_armed_it_stays_awake_and_sampling()
    {
        using var bench = Still(Profile.Care).Send(ControlWrite.Sleep());
        bench.Wearable.Bus.FailEvery = 9;
        bench.Run(100).Wearable.Bus.FailEvery = 0;

        Assert.False(bench.Wearable.Board.IsAsleep);
        bench.RunUntil(() => !bench.Shows(ConditionBits.ImuMissing), 3);
    }

    [Fact]
    public void Every_one_of_many_wakings_is_a_clean_boot()
    {
        const int Cycles = 50;
        const int CycleS = 40;
        using var bench = new Bench(Enumerable.Range(0, (Cycles + 1) * CycleS * 10)
            .Select(i => new Sample(i / 10.0, new Vector3(i % (CycleS * 10) == 0 ? 5 : 0, 0, 9.8f), Vector3.Zero, null, 100000)));
        int boot = bench.Run(2).Connect().AnchorOn(1).Send(ControlWrite.Sleep()).Latest.Boot;
        for (int cycle = 1; cycle <= Cycles; cycle++)
        {
            Assert.True(bench.Run(36).Wearable.Board.IsAsleep);
            bench.Run(4).Connect();
            Assert.Equal(
                (boot + cycle, 1, ConditionBits.Sleeping), (bench.Latest.Boot, bench.Latest.Floor, bench.Latest.Conditions));
        }
    }

    private static Bench Still(Profile profile) => Bench.AtRest().Run(2).Connect().Send(ControlWrite.SetProfile(profile));

    private static void AssertStaysAwake(Bench bench)
    {
        int boot = bench.Run(2).Latest.Boot;
        Assert.Equal((false, boot), (bench.Run(LongerThanAnyWaitS).Wearable.Board.IsAsleep, bench.Latest.Boot));
    }
}
