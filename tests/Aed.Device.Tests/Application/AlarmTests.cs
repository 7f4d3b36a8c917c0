using Aed.Firmware.Protocol;
using Aed.Simulation.Routes;

namespace Aed.Device.Tests;

public sealed class AlarmTests
{
    [Fact]
    public void A_motionless_firefighter_gets_a_pre_alarm_at_20_s_and_a_latched_alarm_at_30_s_with_no_host()
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(10).Lie(45).Walk(100)).Disconnect();
        bench.RunUntil(() => bench.Shows(ConditionBits.MotionlessPreAlarm), 40);
        Assert.Equal((20, 20), (bench.Latest.MotionlessS, BuzzingPercent(bench)));

        bench.RunUntil(() => bench.Shows(ConditionBits.MotionlessAlarm), 10);
        Assert.Equal((30, 50), (bench.Latest.MotionlessS, BuzzingPercent(bench)));

        Assert.Equal(0, bench.Run(30).Latest.MotionlessS);
        Assert.True(bench.Reboot().Shows(ConditionBits.MotionlessAlarm));
        Assert.False(bench.Connect().Send(ControlWrite.ResetAlarm()).Run(1).Shows(ConditionBits.MotionlessAlarm));
        Assert.Equal(0, BuzzingPercent(bench));
    }

    [Fact]
    public void Moving_clears_the_pre_alarm()
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(10).Lie(24).Walk(100)).Run(60);

        Assert.Contains(bench.Readings, reading => (reading.Conditions & ConditionBits.MotionlessPreAlarm) != 0);
        Assert.False(bench.Shows(ConditionBits.MotionlessPreAlarm | ConditionBits.MotionlessAlarm));
    }

    [Fact]
    public void After_a_reset_a_wearer_who_still_does_not_move_alarms_again()
    {
        using var bench = Wearing(Profile.Fire, new Route().Lie(200)).Run(40).Send(ControlWrite.ResetAlarm()).Run(1);
        Assert.Equal(29, bench.RunUntil(() => bench.Shows(ConditionBits.MotionlessAlarm), 31), 0.5);
    }

    [Fact]
    public void Stalls_and_bus_errors_do_not_put_off_the_motionless_alarm()
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(10).Lie(200));
        bench.RunUntil(() => bench.Latest.MotionlessS == 1, 30);
        bench.Wearable.Bus.FailEvery = 101;
        for (int i = 0; i < 4; i++)
        {
            bench.Wearable.Stall(1);
            bench.Run(7.5);
        }

        Assert.True(bench.Shows(ConditionBits.MotionlessAlarm));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_dead_IMU_counts_as_no_movement_even_after_the_order_to_sleep(bool isUnplugged)
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(200)).Send(ControlWrite.Sleep()).Run(5).Disconnect();
        (bench.Wearable.Bus.Imu.IsUnplugged, bench.Wearable.Bus.Imu.IsBroken) = (isUnplugged, !isUnplugged);

        Assert.InRange(bench.RunUntil(() => bench.Shows(ConditionBits.MotionlessAlarm), 40), 29, 33);
        Assert.Equal((true, 50), (bench.Shows(ConditionBits.ImuMissing), BuzzingPercent(bench)));
    }

    [Fact]
    public void An_IMU_that_comes_back_in_time_raises_no_alarm_for_a_walker()
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(200)).Run(5);
        bench.Wearable.Bus.Imu.IsUnplugged = true;
        bench.Run(15).Wearable.Bus.Imu.IsUnplugged = false;

        Assert.Equal((0, false), (bench.Run(30).Latest.MotionlessS, bench.Shows(ConditionBits.MotionlessAlarm)));
    }

    [Fact]
    public void A_resident_may_lie_still_and_calls_for_help_quietly()
    {
        using var bench = Wearing(Profile.Care, new Route().Lie(200, onBed: true)).Run(60);
        Assert.False(bench.Shows(ConditionBits.MotionlessPreAlarm | ConditionBits.MotionlessAlarm));

        bench.Wearable.PressButton();
        bench.RunUntil(() => bench.Wearable.Board.IsBuzzing, 0.5);
        Assert.True(bench.Run(1).Shows(ConditionBits.Distress));
        Assert.Equal(0, BuzzingPercent(bench));
    }

    [Theory]
    [InlineData(0.2, true)]
    [InlineData(4, false)]
    [InlineData(20, true)]
    public void Only_a_timed_hold_of_the_button_takes_back_a_call_for_help(double holdS, bool staysInDistress)
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(200));
        bench.Wearable.PressButton(4);
        Assert.True(bench.Run(5).Shows(ConditionBits.Distress));

        bench.Wearable.PressButton(holdS);
        Assert.Equal(staysInDistress, bench.Run(21).Shows(ConditionBits.Distress));
    }

    [Fact]
    public void An_order_to_leave_sounds_through_a_reboot_until_the_button_answers_it()
    {
        const int Flags = ConditionBits.EvacuationOrdered | ConditionBits.EvacuationAcknowledged | ConditionBits.Distress;
        using var bench = Wearing(Profile.Fire, new Route().Walk(200)).Send(ControlWrite.Evacuate(true)).Reboot();
        Assert.Equal((ConditionBits.EvacuationOrdered, 80), (bench.Latest.Conditions & Flags, BuzzingPercent(bench)));

        bench.Wearable.PressButton();
        bench.Run(1).Connect().Send(ControlWrite.Evacuate(true)).Run(1);
        Assert.Equal((Flags & ~ConditionBits.Distress, 0), (bench.Latest.Conditions & Flags, BuzzingPercent(bench)));

        bench.Wearable.PressButton();
        Assert.Equal(ConditionBits.Distress, bench.Run(1).Send(ControlWrite.Evacuate(false)).Run(1).Latest.Conditions & Flags);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(false, 60)]
    [InlineData(true, 4)]
    public void Holding_the_button_while_an_order_to_leave_sounds_calls_for_help_and_never_takes_it_back(
        bool hasCalled, double holdS)
    {
        using var bench = Wearing(Profile.Fire, new Route().Walk(200));
        if (hasCalled)
        {
            bench.Wearable.PressButton();
        }

        bench.Run(1).Send(ControlWrite.Evacuate(true)).Wearable.PressButton(holdS);

        Assert.True(bench.Run(5).Shows(ConditionBits.Distress));
    }

    [Fact]
    public void A_resident_who_presses_again_and_for_longer_does_not_take_the_call_back()
    {
        using var bench = Wearing(Profile.Care, new Route().Stand(20));
        bench.Wearable.PressButton();
        bench.Run(1).Wearable.PressButton(4);

        Assert.True(bench.Run(5).Shows(ConditionBits.Distress));
    }

    [Fact]
    public void A_press_that_wakes_the_device_is_answered_by_a_chirp()
    {
        using var bench = Wearing(Profile.Care, new Route().Stand(20));
        bench.Wearable.Reboot();
        bench.Wearable.PressButton();

        bench.RunUntil(() => bench.Wearable.Board.IsBuzzing, 2);
    }

    [Fact]
    public void A_call_for_help_that_the_flash_refused_at_first_still_outlives_a_reboot()
    {
        using var bench = Wearing(Profile.Care, new Route().Stand(20));
        bench.Wearable.Flash.IsReadOnly = true;
        bench.Wearable.PressButton();
        bench.Run(1).Wearable.Flash.IsReadOnly = false;

        Assert.True(bench.Run(3).Reboot().Shows(ConditionBits.Distress));
    }

    [Fact]
    public void A_fall_outlives_a_reboot_and_a_restart_of_the_estimator_until_the_wearer_walks()
    {
        using var bench = Wearing(Profile.Care, new Route().Stand(3).Walk(15).Fall().Hold(20).Walk(100));
        bench.RunUntil(() => bench.Shows(ConditionBits.Fallen), 30);

        Assert.True(bench.Reboot().Shows(ConditionBits.Fallen));
        bench.Connect().StreamRaw(RawStreamMode.OnFromRestart);
        Assert.True(bench.Run(1).Shows(ConditionBits.Fallen));
        bench.RunUntil(() => !bench.Shows(ConditionBits.Fallen), 40);
        Assert.False(bench.Reboot().Shows(ConditionBits.Fallen));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Plugging_the_charger_in_ends_a_fall_but_being_plugged_in_hides_none(bool wasCharging)
    {
        using var bench = Wearing(Profile.Care, new Route().Stand(3).Walk(15).Fall().Hold(100));
        bench.Wearable.Board.IsCharging = wasCharging;
        bench.RunUntil(() => bench.Shows(ConditionBits.Fallen), 30);
        bench.Wearable.Board.IsCharging = true;

        Assert.Equal(wasCharging, bench.Run(3).Shows(ConditionBits.Fallen));
        Assert.Equal(wasCharging, bench.Reboot().Run(3).Shows(ConditionBits.Fallen));
    }

    private static Bench Wearing(Profile profile, Route route) =>
        new Bench(route).Run(2).Connect().Send(ControlWrite.SetProfile(profile));

    private static int BuzzingPercent(Bench bench) =>
        10 * Enumerable.Range(0, 10).Count(_ => bench.Run(0.2).Wearable.Board.IsBuzzing);
}
