using Aed.Firmware.Protocol;

namespace Aed.Link.Tests;

public class MisbehavingWearableTests
{
    [Fact]
    public void Failed_connections_back_off_to_eight_seconds_and_a_steady_link_resets_that()
    {
        var wearable = new ScriptedWearable { FailsToConnect = true };
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(33);
        Assert.Equal(
            [0.6, 1, 2, 4, 8, 8, 8], wearable.ConnectTimes.Zip(wearable.ConnectTimes.Skip(1), (a, b) => (b - a).TotalSeconds));

        wearable.FailsToConnect = false;
        wearable.Run(20);
        wearable.Drop();
        wearable.Run(1);
        Assert.Equal([true, false, true], host.LinkChanges);
    }

    [Fact]
    public void A_silent_link_is_dropped_and_what_it_missed_is_fetched_later()
    {
        var wearable = new ScriptedWearable();
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(2);
        wearable.IsHung = true;
        wearable.Run(11);
        Assert.Equal([true, false], host.LinkChanges);

        wearable.IsHung = false;
        wearable.Run(20);
        Assert.Equal(wearable.AllMade.Count, host.Readings.Count);
    }

    [Fact]
    public void A_command_that_is_never_answered_ends_as_unreachable()
    {
        var wearable = new ScriptedWearable();
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(2);
        wearable.IsHung = true;

        var sending = host.SendAsync(ScriptedWearable.Id, new EvacuateCommand(true));
        wearable.Run(11);

        Assert.Equal(CommandOutcome.Unreachable, Host.OutcomeOf(sending));
    }

    [Fact]
    public void A_wearable_that_will_not_pair_is_still_heard_and_is_asked_once()
    {
        var wearable = new ScriptedWearable { RefusesPairing = true };
        using var host = new Host(wearable, wearable.Time, new() { Site = Building.Site, FloorLevel = 0 });
        wearable.Run(60);

        Assert.Equal(wearable.AllMade.Count, host.Readings.Count);
        Assert.Equal(1, wearable.PairingTries);
        Assert.Contains("pairing failed", Assert.Single(host.Problems));
        Assert.Equal(CommandOutcome.Refused, host.Send(ScriptedWearable.Id, new ZeroCommand()));
    }

    [Fact]
    public void Another_protocol_version_is_named_and_left_alone()
    {
        var wearable = new ScriptedWearable { ProtocolVersion = 2 };
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(60);

        Assert.Contains("protocol version 2", Assert.Single(host.Problems));
        Assert.Single(wearable.ConnectTimes);
        Assert.Empty(host.Readings);
    }

    [Fact]
    public void Garbled_notifications_cost_no_reading()
    {
        var random = new Random(1);
        var wearable = new ScriptedWearable();
        using var host = new Host(wearable, wearable.Time);
        wearable.Run(2);
        for (int frames = 0; frames < 2000; frames++)
        {
            byte[] frame = new byte[random.Next(25)];
            random.NextBytes(frame);
            wearable.Notify(random.GetItems([Gatt.Readings, Gatt.Progress, Gatt.Status, Gatt.Strides, Gatt.Raw], 1)[0], frame);
        }

        wearable.Run(2);
        Assert.Equal(wearable.AllMade.Count, host.Readings.Count);
        Assert.Equal([true], host.LinkChanges);
    }
}
