using Aed.Emulation;
using Aed.Firmware.Application;
using Aed.Firmware.Protocol;
using Aed.Link;

namespace Aed.Device.Tests;

/// <summary>Who may command a wearable.</summary>
public sealed class AccessTests : IDisposable
{
    private static readonly CommandKey OtherKey = CommandKey.From(new byte[SipHash.KeySize], salt: 5);
    private static readonly byte[] Order = ControlWrite.Evacuate(true).Encode();

    private readonly Bench _bench = Bench.AtRest().Run(3);

    [Fact]
    public void An_unpaired_host_can_watch_but_neither_enrol_nor_command_nor_read_the_address()
    {
        _bench.Connect(pair: false).Run(1);

        Assert.NotEmpty(_bench.Readings);
        Assert.Equal(CommandResult.NotPaired, _bench.Write(Gatt.Enrolment, Bench.Key.Encode()));
        Assert.Equal(CommandResult.NotPaired, _bench.Try(Order));
        Assert.Throws<GattRefusedException>(() => _bench.Read(Gatt.SiteAddress));
        Assert.False(_bench.Run(1).Shows(ConditionBits.EvacuationOrdered));
    }

    [Fact]
    public void Pairing_without_the_key_gives_no_say()
    {
        Assert.Equal(CommandResult.BadSignature, _bench.Connect().Write(Gatt.Control, SignedOrder(OtherKey)));
        Assert.Equal(CommandResult.Malformed, _bench.Write(Gatt.Enrolment, new byte[CommandKey.Size - 1]));
        Enrol().Reboot().Connect();

        Assert.Equal(CommandResult.AlreadyEnrolled, _bench.Write(Gatt.Enrolment, OtherKey.Encode()));
        Assert.All(
            [SignedOrder(OtherKey), Order, []],
            frame => Assert.Equal(CommandResult.BadSignature, _bench.Write(Gatt.Control, frame)));
        Assert.False(_bench.Run(1).Shows(ConditionBits.EvacuationOrdered));
    }

    [Fact]
    public void A_command_with_any_bit_changed_is_refused()
    {
        Enrol();
        for (int bit = 0; bit < 8 * (Order.Length + CommandKey.SignatureSize); bit++)
        {
            byte[] frame = SignedOrder(Bench.Key);
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Equal(CommandResult.BadSignature, _bench.Write(Gatt.Control, frame));
        }
    }

    [Fact]
    public void A_command_acts_once_and_never_on_a_later_link()
    {
        Enrol();
        byte[] repeated = SignedOrder(Bench.Key);
        Assert.Equal(CommandResult.Accepted, _bench.Write(Gatt.Control, repeated));
        Assert.Equal(CommandResult.BadSignature, _bench.Send(ControlWrite.Evacuate(false)).Write(Gatt.Control, repeated));

        byte[] delayed = SignedOrder(Bench.Key);
        Assert.Equal(CommandResult.BadSignature, _bench.Disconnect().Connect().Write(Gatt.Control, delayed));
        Assert.False(_bench.Run(1).Shows(ConditionBits.EvacuationOrdered));
    }

    [Theory]
    [InlineData("key.0")]
    [InlineData("key.1")]
    public void The_key_outlives_a_reboot_that_loses_the_bonds_and_one_of_its_files(string lostFile)
    {
        Enrol().Wearable.Flash.Write(lostFile, [1, 2, 3]);
        _bench.Wearable.Radio.ForgetBonds();
        _bench.Reboot().Connect();

        Assert.Equal(CommandResult.Accepted, _bench.Write(Gatt.Control, SignedOrder(Bench.Key)));
    }

    [Fact]
    public void A_wearable_whose_flash_cannot_keep_a_key_still_takes_orders_after_each_reboot()
    {
        _bench.Wearable.Flash.IsReadOnly = true;
        Assert.False(Enrol().Reboot().Connect().Access.IsEnrolled);
        Assert.True(_bench.Send(ControlWrite.Evacuate(true)).Run(1).Shows(ConditionBits.EvacuationOrdered));
    }

    [Theory]
    [InlineData(false, true, 4, true)]
    [InlineData(false, true, 12, true)]
    [InlineData(false, true, 2, false)]
    [InlineData(false, true, 20, false)]
    [InlineData(true, true, 12, false)]
    [InlineData(false, false, 12, false)]
    public void Only_holding_the_button_while_plugging_in_forgets_the_key_and_is_no_call_for_help(
        bool isChargingAtPress, bool isChargingAtRelease, double holdS, bool forgets)
    {
        var board = Enrol().Wearable.Board;
        board.IsCharging = isChargingAtPress;
        _bench.Wearable.PressButton(holdS);
        _bench.Run(1);
        board.IsCharging = isChargingAtRelease;
        _bench.Run(holdS).Reboot().Connect();

        Assert.Equal((!forgets, !forgets), (_bench.Access.IsEnrolled, _bench.Shows(ConditionBits.Distress)));
    }

    [Fact]
    public void Silencing_an_alarm_while_plugging_in_keeps_the_key()
    {
        Enrol().Send(ControlWrite.SetProfile(Profile.Fire)).RunUntil(() => _bench.Shows(ConditionBits.MotionlessAlarm), 40);
        _bench.Wearable.PressButton(4);
        _bench.Run(1).Wearable.Board.IsCharging = true;

        Assert.False(_bench.Run(4).Shows(ConditionBits.MotionlessAlarm | ConditionBits.Distress));
        Assert.True(_bench.Access.IsEnrolled);
    }

    // Hosts work the key out from the id, so under another id nobody could command it.
    [Fact]
    public void A_wearable_that_had_to_draw_a_new_id_is_open_to_be_enrolled_again()
    {
        var flash = Enrol().Wearable.Flash;

        var guard = new CommandGuard(flash, new VirtualBoard(2).ReadDeviceId());

        Assert.Equal(CommandResult.Accepted, guard.Enrol(OtherKey.Encode()));
    }

    public void Dispose() => _bench.Dispose();

    private Bench Enrol()
    {
        Assert.Equal(CommandResult.Accepted, _bench.Disconnect().Connect().Write(Gatt.Enrolment, Bench.Key.Encode()));
        return _bench;
    }

    private byte[] SignedOrder(CommandKey key) => key.Sign(Order, _bench.Access.Token);
}
